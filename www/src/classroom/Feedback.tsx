// What marking said.

import type { ComponentChildren } from "preact";
import type { Failure } from "../core/client";
import type { Diagnostic } from "../core/generated/Diagnostic";
import type { Grade } from "../core/generated/Grade";
import type { Marking } from "../core/generated/Marking";
import type { Verdict } from "../core/generated/Verdict";
import { Icon } from "../views/Icon";
import { Prose } from "../views/Prose";
import { Diagnostics } from "../views/result/Diagnostics";
import { failureHeadline, ICONS } from "../views/result/Status";
import { LinkedSource } from "../views/SourceLink";
import { Sketch } from "./Sketch";

export interface Headline {
  tone: Verdict;
  title: string;
  sentence: string;
}

export type Marked = Marking | Failure;

const GRADES: Record<Grade, Omit<Headline, "sentence">> = {
  correct: { tone: "holds", title: "Correct" },
  wrong: { tone: "violated", title: "Not yet" },
  unknown: { tone: "unknown", title: "Undecided" },
  error: { tone: "error", title: "Not marked" },
};

export function headlineOf(marked: Marked): Headline {
  if ("cause" in marked) return failureHeadline(marked, "check");
  const doubt = marked.grade === "unknown" ? " The answer may be right or wrong." : "";
  return { ...GRADES[marked.grade], sentence: marked.reason + doubt };
}

interface Props extends Omit<Headline, "tone"> {
  tone: Verdict | "working";
  children?: ComponentChildren;
}

export function Banner({ tone, title, sentence, children }: Props) {
  return (
    <div class={`status ${tone}`}>
      <h3>
        <span class={tone === "working" ? "badge spinner" : "badge"}>
          {tone !== "working" && <Icon name={ICONS[tone]} />}
        </span>
        {title}
      </h3>
      {sentence !== "" && (
        <p class="sentence">
          <Prose text={sentence} />
        </p>
      )}
      {children}
    </div>
  );
}

/** These places are in no text of the playground, so they link to none. */
export function Faults({ diagnostics }: { diagnostics: readonly Diagnostic[] }) {
  return (
    <LinkedSource.Provider value={"\0"}>
      <Diagnostics diagnostics={diagnostics} />
    </LinkedSource.Provider>
  );
}

export function Grounds({ marking: { reason, diagnostics, tree, listing } }: { marking: Marking }) {
  const [first, second] = diagnostics;
  const isTold = first && !second && first.related.length === 0 && reason.includes(first.message);
  return (
    <div class="details">
      {isTold ? (
        <section>
          <p class="quiet">
            Hint: <Prose text={first.hint} />
          </p>
        </section>
      ) : (
        <Faults diagnostics={diagnostics} />
      )}
      {(tree.length > 0 || listing !== null) && (
        <section class="paragraphs">
          <Sketch title="The tree" nodes={tree} />
          {listing !== null && <pre>{listing}</pre>}
        </section>
      )}
    </div>
  );
}
