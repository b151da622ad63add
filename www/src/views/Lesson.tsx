import { EXAMPLES, exampleNamed, seriesOf } from "../examples";
import { BLANK, draft, language } from "../state/draft";
import { open, openExample } from "../state/opening";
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

export function Lesson() {
  const { name, example: origin, editedAt, madeFrom } = draft.value;
  // The first lesson can be read while the checker is still on its way.
  const example = draft.value === BLANK ? EXAMPLES[0] : exampleNamed(origin);
  const series = seriesOf(example);
  const next = example && EXAMPLES[EXAMPLES.indexOf(example) + 1];
  const provenance = madeFrom ? `Made from ${madeFrom.name}` : "Your text";
  return (
    <section class="lesson" aria-label="The question" tabIndex={0}>
      <p class="eyebrow">
        <span>
          {example ? `Example ${series.indexOf(example) + 1} of ${series.length}` : provenance}
          {example && editedAt !== null && " · edited"}
        </span>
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
      <h2>{example?.title ?? name}</h2>
      <p class="teaching">
        <LessonText
          text={example?.lesson ?? (madeFrom ? OF_A_GENERATOR : language.value.question)}
        />
      </p>
      {example && example.credit !== "Horseplay" && <p class="credit quiet">{example.credit}</p>}
    </section>
  );
}
