import type { JSX } from "preact";
import { draft } from "../../state/draft";
import { settledText } from "../../state/views";
import { Proof } from "../proof/ProofView";

/** The direct engine's derivations. They need no check first. */
export function TypingView(): JSX.Element {
  const [text, { language }] = [settledText.value, draft.value];
  return (
    <Proof key={text} {...{ text, language }} engine="direct" heading="What the program can do" />
  );
}
