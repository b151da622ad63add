import { EXAMPLES, exampleNamed, seriesOf, type Example } from "../examples";
import { canReset, reset, titleOf, undoReset } from "../state/documents";
import { BLANK, draft, language } from "../state/draft";
import { refused } from "../state/library";
import { open, openExample } from "../state/opening";
import { startTour } from "../state/tour";
import { Prose } from "./Prose";

const OF_A_GENERATOR =
  "This scheme grows the code of a generator as trees. If the automaton accepts them all, the generator has the property. " +
  "A rejection is only a suspicion, since numbers are forgotten and types are limited to the candidates.";

/** Raises the exponent of each `2^16`. */
export function LessonText({ text }: { text: string }) {
  const pieces = text.split(/(?<=\d)\^(\d+)/);
  return (
    <>
      {pieces.map((piece, index) =>
        index % 2 === 1 ? <sup>{piece}</sup> : <Prose text={piece} />,
      )}
    </>
  );
}

/** One button for both, so that the focus is on the way back once Reset has been pressed. */
function Reset() {
  const { beforeReset } = draft.value;
  if (!beforeReset && !canReset.value) return null;
  return (
    <button class="link" onClick={() => (beforeReset ? undoReset() : void reset())}>
      {beforeReset ? "Undo reset" : "Reset"}
    </button>
  );
}

function provenance(example: Example | undefined): string {
  const { id, editedAt, madeFrom, isFromLink } = draft.value;
  const series = seriesOf(example);
  const facts = [
    isFromLink && "From a link",
    example && `Example ${series.indexOf(example) + 1} of ${series.length}`,
    madeFrom && `Made from ${madeFrom.name}`,
    !isFromLink && !example && !madeFrom && "Your text",
    example && canReset.value && editedAt === null && "edited",
    editedAt !== null && (refused.value.some((it) => it.id === id) ? "not saved" : "saved"),
  ];
  return facts.filter((fact) => typeof fact === "string").join(" · ");
}

export function Lesson() {
  const { example: origin, editedAt, madeFrom, isFromLink } = draft.value;
  // The first lesson can be read while the checker is still on its way.
  const example = draft.value === BLANK ? EXAMPLES[0] : exampleNamed(origin);
  const next = example && EXAMPLES[EXAMPLES.indexOf(example) + 1];
  return (
    <section class="lesson" aria-label="The question" tabIndex={0}>
      <p class="eyebrow">
        <span>{provenance(example)}</span>
        {example === EXAMPLES[0] && editedAt === null && !isFromLink && (
          <button class="invitation" onClick={startTour}>
            Take the tour
          </button>
        )}
        <Reset />
        {madeFrom && (
          <button class="link" onClick={() => open(madeFrom)}>
            <span aria-hidden="true">←</span> Back to the generator
          </button>
        )}
        {next && (
          <button class="link" onClick={() => void openExample(next)}>
            Next example <span aria-hidden="true">→</span>
          </button>
        )}
      </p>
      <h2 aria-live="polite">{draft.value === BLANK ? example?.title : titleOf(draft.value)}</h2>
      <p class="teaching">
        <LessonText
          text={example?.lesson ?? (madeFrom ? OF_A_GENERATOR : language.value.question)}
        />
      </p>
      {example && example.credit !== "Horseplay" && <p class="credit quiet">{example.credit}</p>}
    </section>
  );
}
