// Where an answer is written and marked. Nothing is marked unasked, so no answer can trap the page.

import { useSignal } from "@preact/signals";
import { useRef, useState } from "preact/hooks";
import type { Activity } from "../core/client";
import type { Sheet } from "../core/generated/Sheet";
import { LANGUAGES } from "../languages";
import { useCore } from "../views/asking";
import { Progress } from "../views/Progress";
import { CodePane } from "./CodePane";
import { SECONDS } from "./course";
import { Banner, Grounds, headlineOf, type Marked } from "./Feedback";
import { openInPlayground } from "./files";
import type { Saved } from "./saved";
import { standingOf, type Work } from "./work";

const PLAIN: never[] = [];
const GIVEN: Record<Sheet["kind"], string> = {
  automaton: "a scheme to try it on in the playground",
  scheme: "it must accept your tree",
  repair: "comes before your answer",
  types: "the scheme and its automaton",
  steps: "the scheme and its automaton",
};

export function Desk({ sheet, work }: { sheet: Sheet; work: Saved<Work> }) {
  const { kind, given, after, starter, first_line: line } = sheet;
  const { syntax } = LANGUAGES[sheet.language];
  const answer = work.value.answer ?? starter;
  const [core, activity] = [useCore(), useSignal<Activity | null>(null)];
  const busy = useSignal(false);
  const [last, setLast] = useState<{ answer: string; marked: Marked } | null>(null);
  const [beforeReset, setBeforeReset] = useState<string | null>(null);
  const feedback = useRef<HTMLDivElement>(null);

  function edit(text: string, replaced: string | null = null): void {
    setBeforeReset(replaced);
    work.update((it) => ({ ...it, answer: text === starter ? null : text }));
  }

  async function mark(): Promise<void> {
    if (busy.value) return;
    busy.value = true;
    // A key can come before the last edit has been drawn.
    const answer = work.value.answer ?? starter;
    activity.value = null;
    const request = { kind: "mark", exercise: sheet.handout, answer, seconds: SECONDS } as const;
    const reply = await core.ask(request, (latest) => (activity.value = latest));
    const marked = reply.kind === "mark" ? reply.marking : reply;
    if ("grade" in marked && marked.grade === "correct")
      work.update((it) => ({ ...it, passed: answer }));
    setLast({ answer, marked });
    busy.value = false;
    requestAnimationFrame(() => feedback.current?.scrollIntoView({ block: "nearest" }));
  }

  const [isBusy, isCurrent] = [busy.value, last?.answer === answer];
  const marking = !isBusy && last && "grade" in last.marked ? last.marked : null;
  const { passed } = work.value;
  return (
    <div class="desk">
      {given !== "" && (
        <CodePane label="Given" caption={GIVEN[kind]} text={given} syntax={syntax} />
      )}
      <CodePane
        label="Your answer"
        caption="Ctrl+Enter marks it"
        text={answer}
        syntax={kind === "types" || kind === "steps" ? PLAIN : syntax}
        line={line}
        diagnostics={isCurrent ? marking?.diagnostics : undefined}
        onEdit={edit}
        onSubmit={() => void mark()}
      />
      {after !== "" && (
        <CodePane
          label="Fixed"
          caption="comes after your answer"
          text={after}
          syntax={syntax}
          line={line + answer.trimEnd().split("\n").length + 1}
        />
      )}
      <div class="controls">
        <button class="primary" onClick={() => (isBusy ? core.cancel() : void mark())}>
          {isBusy ? "Stop" : "Mark"}
        </button>
        <button
          aria-disabled={answer === starter && beforeReset === null}
          onClick={() => {
            if (answer !== starter) edit(starter, answer);
            else if (beforeReset !== null) edit(beforeReset);
          }}
        >
          {answer === starter && beforeReset !== null ? "Undo the reset" : "Reset"}
        </button>
        <button onClick={() => void openInPlayground(sheet, answer)}>Open in the playground</button>
        {passed !== null && standingOf(work.value) === "changed" && (
          <button class="link" onClick={() => edit(passed)}>
            Bring back the answer that passed
          </button>
        )}
      </div>
      <div class="result feedback" ref={feedback} data-busy={isBusy}>
        <div role="status" aria-label="Marking">
          {isBusy ? (
            <Banner tone="working" title="Marking" sentence="">
              <Progress activity={activity.value} />
            </Banner>
          ) : last ? (
            <Banner {...headlineOf(last.marked)} {...(!isCurrent && { tone: "unknown" })}>
              {!isCurrent && <p class="outdated">Out of date: the answer has changed since.</p>}
            </Banner>
          ) : (
            passed === answer && <Banner tone="holds" title="Solved earlier" sentence="" />
          )}
        </div>
        {marking && <Grounds marking={marking} />}
      </div>
    </div>
  );
}
