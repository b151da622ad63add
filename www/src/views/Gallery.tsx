import { useState } from "preact/hooks";
import { EXAMPLES, SERIES, type Example, type Series } from "../examples";
import { count } from "../format";
import { draft } from "../state/draft";
import { openExample } from "../state/opening";
import { Dialog } from "./Dialog";
import { LessonText } from "./Lesson";

/** A keyboard that pops up on a phone would hide the examples. */
const HAS_KEYBOARD = matchMedia("(pointer: fine)").matches;

function mentions({ title, lesson, credit, name, text }: Example, sought: string[]): boolean {
  const all = [title, lesson, credit, name, text].join(" ").toLowerCase();
  return sought.every((word) => all.includes(word));
}

function Cards({
  title,
  examples,
  shown,
  close,
}: Series & { shown: Example[]; close: () => void }) {
  return (
    <>
      <h3>{title}</h3>
      <ol class="cards" aria-label={title}>
        {shown.map((example) => (
          <li key={example.name}>
            <button
              class="card"
              aria-current={example.name === draft.value.example}
              onClick={() => {
                close();
                void openExample(example);
              }}
            >
              <strong data-number={examples.indexOf(example) + 1}>{example.title}</strong>
              <span>
                <LessonText text={example.lesson} />
              </span>
            </button>
          </li>
        ))}
      </ol>
    </>
  );
}

function Shelves({ close }: { close: () => void }) {
  const [query, setQuery] = useState("");
  const [chosen, choose] = useState<Series | null>(null);
  const sought = query.toLowerCase().split(/\s+/);
  const shelves = (chosen ? [chosen] : SERIES)
    .map((series) => ({ ...series, shown: series.examples.filter((it) => mentions(it, sought)) }))
    .filter(({ shown }) => shown.length > 0);
  const found = shelves.flatMap(({ shown }) => shown).length;
  return (
    <>
      <div class="finder">
        <input
          type="search"
          aria-label="Find an example"
          placeholder="Title, topic or author"
          autofocus={HAS_KEYBOARD}
          value={query}
          onInput={({ currentTarget }) => setQuery(currentTarget.value)}
        />
        <p class="quiet" aria-live="polite" aria-atomic="true">
          {found < EXAMPLES.length && `${found} of `}
          {count(EXAMPLES.length, "example")}
        </p>
      </div>
      <div class="chips" role="group" aria-label="Language">
        {[null, ...SERIES].map((series) => (
          <button aria-pressed={series === chosen} onClick={() => choose(series)}>
            {series?.title ?? "All"}
          </button>
        ))}
      </div>
      {shelves.map((shelf) => (
        <Cards key={shelf.title} {...shelf} close={close} />
      ))}
      {found === 0 && <p>No example {chosen && "in this language "}has all of these words.</p>}
    </>
  );
}

export function Gallery() {
  return (
    <Dialog title="Examples" look="opens-examples">
      {(close) => <Shelves close={close} />}
    </Dialog>
  );
}
