// Text in a drawing is monospaced, so that it is measured without the browser's help.

import type { ComponentChildren } from "preact";
import type { Point } from "./geometry";

export const NORMAL = 13;
export const SMALL = 11;

const CELL_PER_SIZE = 0.6;
const PLAIN = /^[ -~]*$/;
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu;

export function widthOf(text: string, size = NORMAL): number {
  const cells = PLAIN.test(text)
    ? text.length
    : Array.from(text.replace(/\p{M}/gu, "").replace(WIDE, "..")).length;
  return cells * size * CELL_PER_SIZE;
}

export function clipped(text: string, length: number): string {
  if (text.length <= length) return text;
  const characters = Array.from(text);
  return characters.length <= length ? text : `${characters.slice(0, length - 1).join("")}…`;
}

/** Breaks a text at spaces into lines of about `length` characters. */
export function wrapped(text: string, length: number): string[] {
  const lines: string[] = [];
  let line = "";
  for (const word of text.split(" ")) {
    if (line !== "" && line.length + word.length >= length) {
      lines.push(line);
      line = word;
    } else line += line === "" ? word : ` ${word}`;
  }
  return [...lines, line];
}

interface Props {
  at: Point;
  text: string;
  size?: number;
  anchor?: "start" | "middle" | "end";
  class?: string;
  /** The same text, in coloured spans. */
  children?: ComponentChildren;
}

export function Text({ at, text, size = NORMAL, anchor = "middle", class: look, children }: Props) {
  return (
    <text
      class={look}
      x={at.x}
      y={at.y + size * 0.35}
      font-size={size}
      text-anchor={anchor}
      // Symbols come from whichever font has them, in that font's widths.
      textLength={PLAIN.test(text) ? undefined : widthOf(text, size)}
    >
      {children ?? text}
    </text>
  );
}
