// Colours for the languages of ML's syntax. It reads tokens only: the core is the parser.

import { StreamLanguage, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { skipComment } from "./comments";
import { schemeVocabulary, type SchemeState } from "./scheme-syntax";
import { words, type Vocabulary } from "./vocabulary";

/** What a language adds to the common syntax. Words have spaces between them. */
interface Dialect {
  keywords: string;
  constructors?: string;
  /** The forms that make code, or splice it. */
  staging?: RegExp;
  hasAutomaton?: boolean;
  /** The names that need no definition, and any other words to offer. */
  library?: string;
  /** The common keywords that it lacks. */
  without?: string;
}

interface State {
  keywords: ReadonlySet<string>;
  commentDepth: number;
  /** The token before, if it was a word. */
  previous: string;
  /** Any other name with a capital is a non-terminal. */
  constructors: readonly string[];
  /** Once the program has given way to its automaton. */
  automaton: SchemeState | null;
}

const NAME = /^([A-Z]\w*\.[a-z_][\w']*|(?!λ)[\p{L}_]((?!λ)[\p{L}\p{M}\p{N}_'])*)/u;
const NUMBER = /^\d[\d_]*(\.[\d_]*)?([eE][+-]?\d+)?/;
const OPERATOR = /^(->|:=|<[>=]|>=|[+*/-]\.?|[=<>|&:@!→≤≥≠∧])/;
const DEFINERS = new Set(["let", "rec", "letrec", "and"]);
const KEYWORDS = [
  ...DEFINERS,
  ..."in fun function if then else begin end match with when assert mod true false".split(" "),
];
const TYPES = new Set(["int", "float", "bool", "unit", "list", "code"]);

/** The names of `core/src/ml/prelude.ml`. */
export const PRELUDE =
  "not fst snd ignore succ pred abs min max List.hd List.tl List.nth List.length List.rev List.append List.init List.map List.fold_left List.fold_right";

function name(word: string, stream: StringStream, state: State): string {
  const { previous } = state;
  state.previous = word;
  if (state.keywords.has(word)) return "keyword";
  if (previous === "constructor") state.constructors = [...state.constructors, word];
  if (state.constructors.includes(word)) return "atom";
  if (/^\p{Lu}[^.]*$/u.test(word)) return "className";
  if (DEFINERS.has(previous) && stream.match(/^\s+[^\s=,:]/, false)) return "className";
  if (!TYPES.has(word)) return "variableName";
  const afterColon = /:(?!=)|^(candidates|type)\b/.test(stream.string.slice(0, stream.start));
  return afterColon ? "typeName" : "variableName";
}

function token(stream: StringStream, state: State, dialect: Dialect): string | null {
  if (state.commentDepth > 0 || stream.match("(*", false))
    return skipComment(stream, state, "(*", "*)");
  if (dialect.hasAutomaton && stream.match(/^%BEGIN[AR]/, false))
    state.automaton ??= schemeVocabulary.startState();
  if (state.automaton) return schemeVocabulary.token(stream, state.automaton);
  if (stream.eatSpace()) return null;
  const isStaging = dialect.staging && stream.match(dialect.staging);
  if (!isStaging && stream.match(NAME)) return name(stream.current(), stream, state);
  state.previous = "";
  if (isStaging) return "labelName";
  if (stream.match(NUMBER)) return "number";
  if (stream.match(/^('[a-z]|\^\p{L})\w*/u)) return "typeName";
  if (stream.match(OPERATOR)) return "operator";
  return stream.next() === "λ" ? "keyword" : "punctuation";
}

export interface Syntax {
  syntax: Extension;
  vocabulary: Vocabulary;
}

export function mlSyntax(dialect: Dialect): Syntax {
  const lacking = dialect.without?.split(" ") ?? [];
  const keywords = new Set([...KEYWORDS, ...dialect.keywords.split(" ")]);
  for (const word of lacking) keywords.delete(word);
  const given = [
    ...words([...keywords].join(" "), "keyword"),
    ...(dialect.constructors === undefined ? [] : words(dialect.constructors, "built in")),
    ...(dialect.library === undefined ? [] : words(dialect.library, "built in")),
  ];
  const vocabulary: Vocabulary<State> = {
    startState: () => ({
      keywords,
      commentDepth: 0,
      previous: "",
      constructors: dialect.constructors?.split(" ") ?? [],
      automaton: null,
    }),
    token: (stream, state) => token(stream, state, dialect),
    given: ({ automaton }) => (automaton ? schemeVocabulary.given(automaton) : given),
    describe: (style, { automaton }) =>
      automaton ? schemeVocabulary.describe(style, automaton) : {},
  };
  const syntax = StreamLanguage.define<State>({
    startState: () => vocabulary.startState(),
    copyState: (state) => ({ ...state, automaton: state.automaton && { ...state.automaton } }),
    token: (stream, state) => token(stream, state, dialect),
    languageData: { commentTokens: { block: { open: "(*", close: "*)" } } },
  });
  return { syntax, vocabulary };
}
