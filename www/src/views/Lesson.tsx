import { EXAMPLES, exampleNamed } from "../examples";
import { BLANK, draft, language } from "../state/draft";
import { openExample } from "../state/opening";
import { Prose } from "./Prose";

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
  const { name, example: origin, editedAt } = draft.value;
  // The first lesson can be read while the checker is still on its way.
  const example = draft.value === BLANK ? EXAMPLES[0] : exampleNamed(origin);
  const number = example ? EXAMPLES.indexOf(example) + 1 : 0;
  const next = example && EXAMPLES[number];
  return (
    <section class="lesson" aria-label="The question" tabIndex={0}>
      <p class="eyebrow">
        <span>
          {example ? `Example ${number} of ${EXAMPLES.length}` : "Your text"}
          {example && editedAt !== null && " · edited"}
        </span>
        {next && (
          <button class="link" onClick={() => void openExample(next)}>
            Next example <span aria-hidden="true">→</span>
          </button>
        )}
      </p>
      <h2>{example?.title ?? name}</h2>
      <p class="teaching">
        <LessonText text={example?.lesson ?? language.value.question} />
      </p>
      {example && example.credit !== "Horseplay" && <p class="credit quiet">{example.credit}</p>}
    </section>
  );
}
