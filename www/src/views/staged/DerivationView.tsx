import type { JSX } from "preact";
import { generation } from "../../state/draft";
import { settledText } from "../../state/views";
import { Proof } from "../proof/ProofView";

/** It needs no verdict: a program that leaks has an attempt at a derivation. */
export function DerivationView(): JSX.Element {
  return (
    <Proof
      key={`${generation.value} ${settledText.value}`}
      text={settledText.value}
      language="staged"
      engine="auto"
      heading="The typing derivation"
      stuck="does not hold"
    />
  );
}
