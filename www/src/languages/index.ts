// What the page must know of a language: its editors and its files. All meaning is in the core.

import type { Extension } from "@codemirror/state";
import type { Engine } from "../core/generated/Engine";
import type { Language as LanguageName } from "../core/generated/Language";
import type { ViewName } from "../state/views";
import { generatorSyntax } from "./generator-syntax";
import { booleanSyntax, isMlProgram, programSyntax } from "./program-syntax";
import { schemeSyntax, schemeVocabulary } from "./scheme-syntax";
import { STAGED_FORM, stagedSyntax } from "./staged-syntax";
import type { Vocabulary } from "./vocabulary";

export interface Pane {
  label: string;
  caption: string;
  placeholder: string;
}

export interface Language {
  /** One editor for each; their texts, joined, are the file. */
  panes: readonly Pane[];
  syntax: Extension;
  vocabulary: Vocabulary;
  /** What a new document holds: the least that has a verdict. */
  starter: readonly string[];
  extension: string;
  singular: string;
  /** The heading of its examples. */
  plural: string;
  views: readonly ViewName[];
  engines: readonly Engine[];
  /** What a check asks, for a text that has no lesson of its own. */
  question: string;
  /** Whether pasted text is a whole file in this language. */
  isWholeFile: (text: string) => boolean;
  /** Pasted text that looks like one of these may as well be in this language. */
  resembles?: readonly LanguageName[];
}

export const LANGUAGES: Record<LanguageName, Language> = {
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
    vocabulary: schemeVocabulary,
    starter: ["%BEGING\nS -> a S.\n%ENDG", "%BEGINA\nq a -> q.\n%ENDA"],
    singular: "recursion scheme",
    extension: ".hrs",
    plural: "Recursion schemes",
    views: ["result", "stepper", "traversal", "proof", "tree", "automaton"],
    engines: ["auto", "saturation", "evaluation", "traversal"],
    question:
      "The scheme is a program that grows a tree, perhaps an infinite one. " +
      "Does the automaton accept every tree that it can grow?",
    isWholeFile: (text) => text.includes("%BEGING") && text.includes("%BEGINA"),
  },
  generator: {
    panes: [
      {
        label: "Generator",
        caption: "writes programs",
        placeholder: "let main n = .< fun x -> x >.",
      },
    ],
    ...generatorSyntax,
    starter: ["let main n = .< fun x -> x + .~(Int n) >.\n"],
    singular: "code generator",
    extension: ".gen",
    plural: "Code generators",
    views: ["result", "pipeline", "run", "compare"],
    engines: ["auto", "saturation", "evaluation"],
    question:
      "The generator is a program that writes programs. " +
      "Whatever its arguments, is the code that it makes closed and well typed?",
    isWholeFile: (text) =>
      /^let\s+(rec\s+)?main\b/m.test(text) && !STAGED_FORM.test(text) && !isMlProgram(text),
  },
  staged: {
    panes: [
      {
        label: "Staged program",
        caption: "keeps code in cells",
        placeholder: "let main n = fun% x -> x +% %n",
      },
    ],
    ...stagedSyntax,
    starter: ["let main n = fun% x -> x +% %n\n"],
    singular: "staged program",
    extension: ".nj",
    plural: "Staged programs",
    views: ["result", "derivation", "reduction", "classifiers", "run", "compare"],
    engines: ["auto"],
    question:
      "The program writes a program, and may keep pieces of it in mutable cells. " +
      "Do its types show that no variable ever leaves its binder?",
    isWholeFile: (text) => /^let\s/m.test(text) && STAGED_FORM.test(text),
    resembles: ["generator"],
  },
  boolean: {
    panes: [
      {
        label: "Program",
        caption: "must never reach fail",
        placeholder: "let x : Bool = true <> false in assume x && not x; fail([]);;",
      },
    ],
    ...booleanSyntax,
    starter: ["let x : Bool = true <> false in\nassume x && not x;\nfail([]);;\n"],
    singular: "Boolean program",
    extension: ".bool",
    plural: "Boolean programs",
    views: ["result", "failure", "rounds", "typing", "engines"],
    engines: ["auto", "direct", "indirect"],
    question:
      "The program chooses at each `<>`. Is there a way to choose so that it reaches `fail`?",
    isWholeFile: (text) => /\bfail ?\(/.test(text) && text.trimEnd().endsWith(";;"),
  },
  program: {
    panes: [
      {
        label: "Program",
        caption: "must never fail",
        placeholder: "let main a b = assume a; assert (a || b)",
      },
    ],
    ...programSyntax,
    starter: ["let main a b =\n  assume a;\n  assert (a || b)\n"],
    singular: "ML program",
    extension: ".ml",
    plural: "ML programs",
    views: ["result", "failure", "refinement", "typing", "engines"],
    engines: ["auto", "direct", "indirect", "refinement"],
    question:
      "Whatever its arguments and its random choices, does every assertion hold, " +
      "and is every exception caught?",
    isWholeFile: isMlProgram,
    resembles: ["generator"],
  },
};

export type { LanguageName };
