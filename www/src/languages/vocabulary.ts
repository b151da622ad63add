// The words that completion offers. They are found by the tokens that give the text its colours.

import { StringStream } from "@codemirror/language";

export interface Word {
  label: string;
  /** What it is, in a word or two. */
  detail?: string;
}

export interface Vocabulary<State = unknown> {
  startState(): State;
  token(stream: StringStream, state: State): string | null;
  /** The words that need no definition, at a place where the reader is in `state`. */
  given(state: State): readonly Word[];
  /** What a name of the text is, if one of that style may stand there. */
  describe(style: string, state: State): Omit<Word, "label"> | undefined;
}

export function words(labels: string, detail: string): Word[] {
  return labels.split(" ").map((label) => ({ label, detail }));
}

const NAME_STYLES = new Set(["className", "atom", "variableName", "typeName"]);
const MILLISECONDS_A_TURN = 8;
const TOKENS_BETWEEN_CLOCKS = 256;
/** Of a larger text, only the names in this much of its beginning are offered. */
export const CHARACTERS_READ = 2 ** 20;

export interface Place {
  /** The file before the word that is being typed, and after it. */
  before: string;
  after: string;
  isWanted: () => boolean;
}

/**
 * The words for a place; none in a comment. It reads in short turns, so typing is never held up.
 * `before` is empty if the place is too far in to read up to, and `after` is then the beginning.
 */
export async function wordsAt(vocabulary: Vocabulary, place: Place): Promise<Word[]> {
  const state = vocabulary.startState();
  const names = new Map<string, Set<string>>();
  let [tokens, turnEnd] = [0, performance.now() + MILLISECONDS_A_TURN];

  async function read(text: string): Promise<void> {
    for (const line of text.split("\n")) {
      const stream = new StringStream(line, 2, 2);
      while (!stream.eol()) {
        stream.start = stream.pos;
        const style = vocabulary.token(stream, state);
        if (style !== null && NAME_STYLES.has(style))
          names.set(style, (names.get(style) ?? new Set<string>()).add(stream.current()));
        if (++tokens % TOKENS_BETWEEN_CLOCKS !== 0 || performance.now() < turnEnd) continue;
        await new Promise((resolve) => setTimeout(resolve));
        if (!place.isWanted()) return;
        turnEnd = performance.now() + MILLISECONDS_A_TURN;
      }
    }
  }

  await read(place.before);
  const here = structuredClone(state);
  if (vocabulary.token(new StringStream("x", 2, 2), structuredClone(state)) === "comment")
    return [];
  await read(place.after);
  const found = new Map(vocabulary.given(here).map((word) => [word.label, word]));
  for (const style of NAME_STYLES) {
    const description = vocabulary.describe(style, here);
    if (!description) continue;
    for (const label of names.get(style) ?? [])
      if (!found.has(label)) found.set(label, { label, ...description });
  }
  return [...found.values()];
}
