// Marks an exercise's own solution and starter.

import { useSignal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import type { Activity } from "../core/client";
import type { Sheet } from "../core/generated/Sheet";
import { useCore } from "../views/asking";
import { Progress } from "../views/Progress";
import { SECONDS } from "./course";
import { Banner, headlineOf, type Headline, type Marked } from "./Feedback";

function ofSolution(marked: Marked | null): Headline {
  if (!marked) {
    const sentence = "Add `## solution` to see that the exercise can be solved.";
    return { tone: "error", title: "There is no solution", sentence };
  }
  const { tone, sentence } = headlineOf(marked);
  const title = tone === "holds" ? "The solution passes" : "The solution does not pass";
  return { tone, title, sentence };
}

function ofStarter(marked: Marked): Headline {
  const { tone, sentence } = headlineOf(marked);
  if (tone === "violated") return { tone: "holds", title: "The starter fails", sentence };
  if (tone === "holds") return { tone: "violated", title: "The starter passes already", sentence };
  return { tone, title: "The starter is not marked wrong", sentence };
}

export function SelfCheck({ sheet }: { sheet: Sheet }) {
  const { handout: exercise, solution, starter } = sheet;
  const [core, activity] = [useCore(), useSignal<Activity | null>(null)];
  const [findings, setFindings] = useState<Headline[] | null>(null);

  useEffect(() => {
    let isWanted = true;
    async function marked(answer: string): Promise<Marked> {
      const request = { kind: "mark", exercise, answer, seconds: SECONDS } as const;
      const reply = await core.ask(request, (latest) => (activity.value = latest));
      return reply.kind === "mark" ? reply.marking : reply;
    }
    setFindings(null);
    void Promise.all([solution === null ? null : marked(solution), marked(starter)]).then(
      ([solved, begun]) => isWanted && setFindings([ofSolution(solved), ofStarter(begun)]),
    );
    return () => {
      isWanted = false;
      core.cancel();
    };
  }, [exercise, solution, starter]);

  if (findings) return <>{findings.map(Banner)}</>;
  return (
    <Banner tone="working" title="Marking the solution and the starter" sentence="">
      <Progress activity={activity.value} />
    </Banner>
  );
}
