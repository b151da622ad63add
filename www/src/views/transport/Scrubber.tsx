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
  position: number;
  length: number;
  remark: string;
  marks: readonly Mark[];
  onSeek: (position: number) => void;
}

export function Scrubber({ noun, position, length, remark, marks, onSeek }: Props): JSX.Element {
  const shareOf = (mark: Mark): number => mark.position / Math.max(1, length);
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
        min={0}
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
