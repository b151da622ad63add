// Generated code: each piece leads to the source that made it, and the faulty part is marked.

import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { CodePiece } from "../../core/generated/CodePiece";
import type { GeneratedCode } from "../../core/generated/GeneratedCode";
import { Prose } from "../Prose";
import { LinkedPiece, SourceLink } from "../SourceLink";

const PIECES_A_FRAME = 250;

interface StretchProps {
  pieces: readonly CodePiece[];
  from: number;
  to: number;
}

function Stretch({ pieces, from, to, isLinked }: StretchProps & { isLinked: boolean }) {
  return useMemo(() => {
    const own = pieces.slice(from, to);
    if (!isLinked) return <>{own.map(({ text }) => text).join("")}</>;
    return (
      <>
        {own.map(({ text, location }) => (
          <LinkedPiece {...{ text, location }} />
        ))}
      </>
    );
  }, [pieces, from, to, isLinked]);
}

/** Thousands of links at once would hold up the page, so the text comes first and they follow. */
function Linked({ pieces, from, to }: StretchProps): JSX.Element {
  const [linked, setLinked] = useState(1);
  const length = Math.ceil((to - from) / PIECES_A_FRAME);
  useEffect(() => {
    if (linked < length) setLinked(linked + 1);
  }, [linked, length]);
  return (
    <>
      {Array.from({ length }, (_, index) => (
        <Stretch
          pieces={pieces}
          from={from + index * PIECES_A_FRAME}
          to={Math.min(to, from + (index + 1) * PIECES_A_FRAME)}
          isLinked={index < linked}
        />
      ))}
    </>
  );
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
      <pre key={code} ref={box} role="group" aria-label="Generated code" tabIndex={0}>
        <Linked pieces={pieces} from={0} to={start} />
        {end > 0 && (
          <mark>
            <Linked pieces={pieces} from={start} to={end} />
          </mark>
        )}
        <Linked pieces={pieces} from={end} to={pieces.length} />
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
