// What the page must know of a language: its editors and its files. All meaning is in the core.

import type { Extension } from "@codemirror/state";
import { schemeSyntax } from "./scheme-syntax";

export interface Pane {
  label: string;
  caption: string;
  placeholder: string;
}

export interface Language {
  /** One editor for each; their texts, joined, are the file. */
  panes: readonly Pane[];
  syntax: Extension;
  extension: string;
  /** What a check asks, for a text that has no lesson of its own. */
  question: string;
  /** Whether pasted text is meant for all the editors and not just the one at hand. */
  isWholeFile: (text: string) => boolean;
}

export const LANGUAGES = {
  scheme: {
    panes: [
      {
        label: "Scheme",
        caption: "grows a tree",
        placeholder: "%BEGING … %ENDG, or paste a whole file",
      },
      {
        label: "Automaton",
        caption: "says which trees are acceptable",
        placeholder: "%BEGINA … %ENDA",
      },
    ],
    syntax: schemeSyntax,
    extension: ".hrs",
    question:
      "The scheme is a program that grows a tree, perhaps an infinite one. " +
      "Does the automaton accept every tree that it can grow?",
    isWholeFile: (text) => text.includes("%BEGING") && text.includes("%BEGINA"),
  },
} satisfies Record<string, Language>;

export type LanguageName = keyof typeof LANGUAGES;
