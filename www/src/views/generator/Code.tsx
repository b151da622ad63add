// Generated code: each piece leads to the source that made it, and the faulty part is marked.

import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { CodePiece } from "../../core/generated/CodePiece";
import type { GeneratedCode } from "../../core/generated/GeneratedCode";
import { Prose } from "../Prose";
import { LinkedPiece, SourceLink } from "../SourceLink";

function linked(pieces: readonly CodePiece[]): JSX.Element[] {
  return pieces.map(({ text, location }) => <LinkedPiece {...{ text, location }} />);
}

interface Props {
  code: GeneratedCode;
  /** The fault of suspect code is told here. That of other code is in the sentence above it. */
  suspect?: boolean;
}

export function Code({ code, suspect = false }: Props): JSX.Element {
  const { pieces, fault, origin } = code;
  const box = useRef<HTMLPreElement>(null);
  useLayoutEffect(() => {
    const mark = box.current?.querySelector("mark");
    box.current?.scrollTo(0, mark ? mark.offsetTop - box.current.clientHeight / 2 : 0);
  }, [code]);

  const end = pieces.findLastIndex(({ marked }) => marked) + 1;
  const start = end > 0 ? pieces.findIndex(({ marked }) => marked) : 0;
  return (
    <div class={suspect ? "generated suspect" : "generated"} aria-live="off">
      <pre ref={box} role="group" aria-label="Generated code" tabIndex={0}>
        {linked(pieces.slice(0, start))}
        {end > 0 && <mark>{linked(pieces.slice(start, end))}</mark>}
        {linked(pieces.slice(end))}
      </pre>
      {fault !== null && (origin !== null || suspect) && (
        <p class="fault">
          {suspect && <Prose text={`${fault}. `} />}
          {origin && (
            <>
              The marked part was made at{" "}
              <SourceLink class="place" location={origin} focus>
                line {origin.start.line}, column {origin.start.column}
              </SourceLink>
              .
            </>
          )}
        </p>
      )}
      {pieces.some(({ location, marked }) => location && !marked) && (
        <p class="hint quiet">Select a piece of the code to see the source that made it.</p>
      )}
    </div>
  );
}
