// Colours for code generators. It reads tokens only: the core is the parser.

import { StreamLanguage, type StringStream } from "@codemirror/language";
import { skipComment } from "./comments";
import { schemeTokens, type SchemeState } from "./scheme-syntax";

interface State {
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
const STAGING = /^(\.<|>\.|\.~|[⟨⟩~∼˜])/;
const OPERATOR = /^(->|<[>=]|>=|[+*/-]\.?|[=<>|&:@!→≤≥≠∧])/;
const DEFINERS = new Set(["let", "rec", "letrec", "and"]);
const KEYWORDS = new Set([
  ...DEFINERS,
  ..."in fun function if then else begin end match with when assert mod true false".split(" "),
  ..."gensym constructor type candidates".split(" "),
]);
const CONSTRUCTORS =
  "Abs Fix App Ifte Int Float Bool Plus Minus Times Leq Eq Nil Cons Car Cdr".split(" ");
const TYPES = new Set(["int", "float", "bool", "unit", "list", "code"]);

function name(word: string, stream: StringStream, state: State): string {
  const { previous } = state;
  state.previous = word;
  if (KEYWORDS.has(word)) return "keyword";
  if (previous === "constructor") state.constructors = [...state.constructors, word];
  if (state.constructors.includes(word)) return "atom";
  if (/^\p{Lu}[^.]*$/u.test(word)) return "className";
  if (DEFINERS.has(previous) && stream.match(/^\s+[^\s=,:]/, false)) return "className";
  const afterColon = /:|^(candidates|type)\b/.test(stream.string.slice(0, stream.start));
  return afterColon && TYPES.has(word) ? "typeName" : "variableName";
}

function token(stream: StringStream, state: State): string | null {
  if (state.commentDepth > 0 || stream.match("(*", false))
    return skipComment(stream, state, "(*", "*)");
  if (stream.match(/^%BEGIN[AR]/, false)) state.automaton ??= schemeTokens.startState();
  if (state.automaton) return schemeTokens.token(stream, state.automaton);
  if (stream.eatSpace()) return null;
  if (stream.match(NAME)) return name(stream.current(), stream, state);
  state.previous = "";
  if (stream.match(STAGING)) return "labelName";
  if (stream.match(NUMBER)) return "number";
  if (stream.match(/^'[a-z]\w*/)) return "typeName";
  if (stream.match(OPERATOR)) return "operator";
  return stream.next() === "λ" ? "keyword" : "punctuation";
}

export const generatorSyntax = StreamLanguage.define<State>({
  startState: () => ({
    commentDepth: 0,
    previous: "",
    constructors: CONSTRUCTORS,
    automaton: null,
  }),
  copyState: (state) => ({ ...state, automaton: state.automaton && { ...state.automaton } }),
  token,
  languageData: { commentTokens: { block: { open: "(*", close: "*)" } } },
});
