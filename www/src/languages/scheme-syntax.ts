// Colours for schemes and automata. It reads tokens only: the core is the parser.

import { StreamLanguage, type StringStream } from "@codemirror/language";
import { skipComment } from "./comments";
import { words, type Vocabulary } from "./vocabulary";

export interface SchemeState {
  commentDepth: number;
  /** The letters after the last `%BEGIN`. */
  section: string;
  /** How many names the current rule has had before its arrow; undefined after the arrow. */
  namesInHead: number | undefined;
  /** The parameters bound so far in the current rule. */
  parameters: readonly string[];
  bindingFun: boolean;
}

const NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_']*/u;
const KEYWORDS = new Set(["_fun", "_case", "case"]);
const TRUTH_VALUES = new Set(["true", "false", "tt", "ff"]);
const NEW_RULE = { namesInHead: 0, parameters: [], bindingFun: false };

function nameInGrammar(name: string, state: SchemeState): string {
  if (name === "_fun") state.bindingFun = true;
  if (KEYWORDS.has(name)) return "keyword";
  if (/^\p{Lu}/u.test(name)) return "className";
  if ((state.namesInHead !== undefined || state.bindingFun) && !state.parameters.includes(name))
    state.parameters = [...state.parameters, name];
  return state.parameters.includes(name) ? "variableName" : "atom";
}

function nameInAutomaton(name: string, state: SchemeState): string {
  if (state.section === "R" || state.namesInHead === 2) return "atom";
  return state.section === "ATA" && TRUTH_VALUES.has(name) ? "keyword" : "typeName";
}

function isInAutomaton({ section }: SchemeState): boolean {
  return ["A", "R", "ATA"].includes(section);
}

function token(stream: StringStream, state: SchemeState): string | null {
  if (state.commentDepth > 0 || stream.match("/*", false))
    return skipComment(stream, state, "/*", "*/");
  if (stream.eatSpace()) return null;
  if (stream.match(/^%[A-Z]+/)) {
    Object.assign(state, NEW_RULE, { section: stream.current().replace(/^%(BEGIN|END.*)/, "") });
    return "meta";
  }
  if (stream.match(NAME)) {
    if (state.namesInHead !== undefined) state.namesInHead++;
    return (isInAutomaton(state) ? nameInAutomaton : nameInGrammar)(stream.current(), state);
  }
  if (stream.match(/^(->|→|=)/)) {
    state.namesInHead = undefined;
    state.bindingFun = false;
    return "operator";
  }
  if (stream.match(/^\d+/)) return "number";
  if (stream.match(/^(\/\\|\\\/|[|∧∨])/)) return "operator";
  if (stream.next() === ".") Object.assign(state, NEW_RULE);
  return "punctuation";
}

const SECTIONS = ["G", "D", "A", "R", "ATA"];

export const schemeVocabulary: Vocabulary<SchemeState> = {
  startState: () => ({ commentDepth: 0, section: "", ...NEW_RULE }),
  token,
  given({ section, parameters }) {
    if (section === "") return words(SECTIONS.map((it) => `%BEGIN${it}`).join(" "), "section");
    return [
      ...words(`%END${section}`, "section"),
      ...(section === "G" ? words([...KEYWORDS].join(" "), "keyword") : []),
      ...(section === "A" ? words("top", "state") : []),
      ...(section === "ATA" ? words("true false", "keyword") : []),
      ...parameters.map((label) => ({ label, detail: "parameter" })),
    ];
  },
  describe(style, state) {
    if (style === "atom") return { detail: "terminal" };
    if (style === "typeName" && isInAutomaton(state)) return { detail: "state" };
    return style === "className" && !isInAutomaton(state) ? {} : undefined;
  },
};

export const schemeSyntax = StreamLanguage.define<SchemeState>({
  startState: () => schemeVocabulary.startState(),
  token,
  languageData: { commentTokens: { block: { open: "/*", close: "*/" } } },
});
