import { exampleNamed, SERIES, type Series } from "../examples";
import { draft, earlier, EARLIER_TEXTS_KEPT, forget, type Draft } from "../state/draft";
import { open, openExample } from "../state/opening";
import { Dialog } from "./Dialog";
import { LessonText } from "./Lesson";

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

function EarlierText({ kept, close }: { kept: Draft; close: () => void }) {
  const title = exampleNamed(kept.example)?.title ?? kept.name;
  const when = new Date(kept.editedAt ?? 0);
  return (
    <li>
      <button
        class="card"
        onClick={() => {
          close();
          open(kept);
        }}
      >
        <strong>{title}</strong>
        <span>Edited {Number.isNaN(when.getTime()) ? "earlier" : WHEN.format(when)}</span>
      </button>
      <button
        class="link"
        aria-label={`Delete ${title}`}
        onClick={() => {
          if (confirm(`Delete your text “${title}” for good?`)) forget(kept);
        }}
      >
        Delete
      </button>
    </li>
  );
}

function anchorOf(title: string): string {
  return `examples-${title.toLowerCase().replaceAll(" ", "-")}`;
}

function Cards({ title, examples, close }: Series & { close: () => void }) {
  const current = draft.value.example;
  return (
    <>
      <h3 id={anchorOf(title)}>{title}</h3>
      <ol class="cards numbered" aria-label={title}>
        {examples.map((example) => (
          <li key={example.name}>
            <button
              class="card"
              aria-current={example.name === current}
              onClick={() => {
                close();
                void openExample(example);
              }}
            >
              <strong>{example.title}</strong>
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

export function Gallery() {
  const kept = earlier.value;
  return (
    <Dialog title="Examples">
      {(close) => (
        <>
          <p class="jumps">
            {SERIES.map(({ title }) => (
              <button
                key={title}
                class="link"
                onClick={() => document.getElementById(anchorOf(title))?.scrollIntoView()}
              >
                {title}
              </button>
            ))}
          </p>
          {SERIES.map((series) => (
            <Cards key={series.title} {...series} close={close} />
          ))}
          {kept.length > 0 && (
            <>
              <h3>Your earlier texts</h3>
              <p class="quiet">
                The last {EARLIER_TEXTS_KEPT} that you edited and then replaced are kept in this
                browser.
              </p>
              <ul class="cards" aria-label="Your earlier texts">
                {kept.map((text) => (
                  <EarlierText key={text} kept={text} close={close} />
                ))}
              </ul>
            </>
          )}
        </>
      )}
    </Dialog>
  );
}
