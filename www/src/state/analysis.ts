// What the core says of the text as it is typed. Its worker never waits behind a check.

import { effect, signal } from "@preact/signals";
import { Core } from "../core/client";
import type { Diagnostic } from "../core/generated/Diagnostic";
import type { Hover } from "../core/generated/Hover";
import type { Language } from "../core/generated/Language";
import type { Position } from "../core/generated/Position";
import { acquit, onHold, watched } from "./caution";
import { languageName, text } from "./draft";
import { dismiss, notify } from "./notices";

const TYPING_PAUSE_MILLISECONDS = 250;

/** For the present text; null until they are known. */
export const diagnostics = signal<readonly Diagnostic[] | null>(null);

const analyser = new Core();

async function analyse(analysed: string, language: Language): Promise<void> {
  analyser.cancel();
  const blank = analysed.trim() === "";
  if (blank) acquit("analysis");
  const request = { kind: "analyse", text: analysed, language } as const;
  const answer = blank ? null : await watched("analysis", analyser.ask(request));
  if (analysed !== text.value) return;
  if (answer?.kind !== "failure") {
    diagnostics.value = answer?.diagnostics ?? [];
    dismiss("analysis");
  } else if (answer.cause === "memory" || answer.cause === "crash") {
    diagnostics.value = [];
    notify({
      topic: "analysis",
      tone: "warning",
      text: "Horseplay failed while reading this text, so its errors are not underlined.",
    });
  }
}

export function analyseAsTyped(): void {
  effect(() => {
    const [typed, language] = [text.value, languageName.value];
    diagnostics.value = onHold.value ? [] : null;
    if (onHold.value) return undefined;
    const timer = setTimeout(() => void analyse(typed, language), TYPING_PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  });
}

export async function hoverAt(position: Position): Promise<Hover | null> {
  if (onHold.value) return null;
  const asked = text.value;
  const answer = await analyser.ask({
    kind: "hover",
    text: asked,
    language: languageName.value,
    ...position,
  });
  return answer.kind === "hover" && asked === text.value ? answer.hover : null;
}
