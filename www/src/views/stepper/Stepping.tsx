// What the stepper's two views share: the run, its controls, and the account of the last step.

import type { ComponentChildren } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { Frame } from "../../core/generated/Frame";
import { optimisations } from "../../state/settings";
import { refresh, standing, stopMoving, watch, type Part } from "../../state/stepper";
import { settledText } from "../../state/views";
import { Failed, Refused, Waiting } from "../Placeholder";
import { LinkedSource } from "../SourceLink";
import { Motions } from "./Motions";
import { Narration } from "./Narration";

export interface Scene {
  frame: Frame;
  source: string;
}

/** A click in a figure leaves the arrow keys with the stepper. Only Tab gives them to the figure. */
function keepKeys(event: MouseEvent): void {
  if (!(event.target instanceof Element) || !event.target.closest(".canvas")) return;
  event.preventDefault();
  event.target.closest<HTMLElement>(".stage")?.focus({ preventScroll: true });
}

interface Props {
  parts: readonly Part[];
  children: (scene: Scene) => ComponentChildren;
}

export function Stepping({ parts, children }: Props) {
  const text = settledText.value;
  useLayoutEffect(() => watch(text, parts), [text, parts, optimisations.value]);

  const now = standing.value;
  if (!now) return <Waiting stop={stopMoving} />;
  if (now.kind === "failure") return <Failed failure={now} retry={refresh} />;
  if (now.kind === "refusal") {
    const { diagnostics } = now.report;
    return <Refused title="The stepper cannot run this" diagnostics={diagnostics} source={text} />;
  }
  return (
    <div class="stepping" onMouseDownCapture={keepKeys}>
      <LinkedSource.Provider value={now.source}>
        <Motions moment={now.frame.moment} />
        <Narration moment={now.frame.moment} />
        {children(now)}
      </LinkedSource.Provider>
    </div>
  );
}
