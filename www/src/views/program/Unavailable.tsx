import type { JSX } from "preact";
import { diagnostics } from "../../state/analysis";
import { text } from "../../state/draft";
import { Placeholder, Refused } from "../Placeholder";
import { Prose } from "../Prose";

/** Why a view of a program has nothing to draw: its errors, or else the `cause`. */
export function Unavailable({ title, cause }: { title: string; cause: string }): JSX.Element {
  const known = diagnostics.value ?? [];
  if (known.some(({ severity }) => severity === "error"))
    return <Refused title={title} diagnostics={known} source={text.value} />;
  return (
    <Placeholder title={title}>
      <p>
        <Prose text={cause} />
      </p>
    </Placeholder>
  );
}
