import type { JSX } from "preact";

/** A step that is worth finding. The two looks differ in shape as well as in colour. */
export interface Mark {
  position: number;
  label: string;
  look: "fault" | "notable";
}

/** More marks than this would lie on top of one another. */
const PLACES = 100;

interface Props {
  noun: string;
  first: number;
  position: number;
  length: number;
  remark: string;
  marks: readonly Mark[];
  onSeek: (position: number) => void;
}

export function Scrubber(props: Props): JSX.Element {
  const { noun, first, position, length, remark, marks, onSeek } = props;
  const shareOf = (mark: Mark): number => (mark.position - first) / Math.max(1, length - first);
  const apart = new Map(marks.toReversed().map((it) => [Math.round(shareOf(it) * PLACES), it]));
  return (
    <div class="scrubber">
      <p class="position">
        <strong>
          {noun} {position.toLocaleString("en")}
        </strong>{" "}
        of {length.toLocaleString("en")}
        {remark}
      </p>
      <input
        type="range"
        aria-label={noun}
        min={first}
        max={length}
        value={position}
        onInput={({ currentTarget }) => onSeek(currentTarget.valueAsNumber)}
      />
      {/* A shortcut for the pointer. Whoever sets marks also gives a command that goes to them. */}
      {marks.length > 0 && (
        <div class="marks" aria-hidden="true">
          {Array.from(apart.values(), (mark) => (
            <span
              class={mark.look}
              style={{ left: `${100 * shareOf(mark)}%` }}
              title={`${noun} ${mark.position}: ${mark.label}`}
              onClick={() => onSeek(mark.position)}
            />
          ))}
        </div>
      )}
    </div>
  );
}
