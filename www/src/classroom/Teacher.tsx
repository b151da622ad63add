// Where a teacher writes an exercise, tries it, and hands it out.

import { useEffect, useMemo, useState } from "preact/hooks";
import type { Sheet } from "../core/generated/Sheet";
import { download } from "../download";
import { notify } from "../state/notices";
import { useAnswer } from "../views/asking";
import { FileButton } from "../views/FileButton";
import { CodePane } from "./CodePane";
import { COURSE, KINDS, SECONDS } from "./course";
import { exerciseSyntax } from "./exercise-syntax";
import { ExerciseView } from "./ExerciseView";
import { Banner, Faults, headlineOf } from "./Feedback";
import { textOf } from "./files";
import { HandOut } from "./HandOut";
import { isText, Saved } from "./saved";
import { SelfCheck } from "./SelfCheck";
import { Title } from "./Title";
import { scratchWork } from "./work";

const MILLISECONDS_OF_REST = 300;

/** Without its id, which would make it the course's own exercise in a file of answers. */
const templateOf = (index: number) => COURSE[index]?.replace(/^id:.*\n/m, "") ?? "";

const file = new Saved("draft", templateOf(0), isText);

function replaceFile(text: string): void {
  const previous = file.value;
  file.update(() => text);
  if (COURSE.some((_, index) => templateOf(index) === previous)) return;
  notify({
    topic: "file",
    tone: "info",
    text: "This has replaced the exercise that you were writing.",
    action: { label: "Undo", run: () => replaceFile(previous) },
  });
}

async function openFile(chosen: File): Promise<void> {
  const text = await textOf(chosen);
  if (text !== undefined) replaceFile(text);
}

/** The text once typing has paused, as a list of one. */
function useRested(text: string): string[] {
  const [rested, setRested] = useState([text]);
  useEffect(() => {
    if (rested[0] === text) return undefined;
    const timer = setTimeout(() => setRested([text]), MILLISECONDS_OF_REST);
    return () => clearTimeout(timer);
  }, [text]);
  return rested;
}

function Preview({ sheet }: { sheet: Sheet }) {
  const work = useMemo(scratchWork, [sheet.starter]);
  return (
    <section class="preview" aria-label="Preview">
      <ExerciseView sheet={sheet} work={work}>
        <p class="eyebrow">Preview · {KINDS[sheet.kind]}</p>
        <h2 class="title">{sheet.title}</h2>
      </ExerciseView>
    </section>
  );
}

export function Teacher({ course }: { course: readonly Sheet[] }) {
  const text = file.value;
  const { answered, retry } = useAnswer({
    kind: "sheets",
    texts: useRested(text),
    seconds: SECONDS,
  });
  const isCurrent = answered?.request.texts[0] === text;
  const read = answered?.answer.kind === "sheets" ? answered.answer.sheets[0] : undefined;
  const sheet = read && "Ok" in read ? read.Ok : null;
  const faults = read && "Err" in read ? read.Err : undefined;
  return (
    <div class="contents">
      <header>
        <nav class="eyebrow" aria-label="Course">
          <a href="#course">All exercises</a>
        </nav>
        <Title text="Write an exercise" />
        <p class="teaching">
          An exercise is one text file: a few fields, and sections under <code>##</code> headings.
          Start from one of the course that is of the kind you want. The manual's page{" "}
          <code>docs/classroom.md</code> describes the format.
        </p>
      </header>
      <div class="exercise">
        <div class="desk">
          <div class="controls">
            <FileButton label="Open a file" onFile={openFile} />
            <button onClick={() => download(`${sheet?.id ?? "my"}.exercise`, text)}>
              Download the file
            </button>
            <select
              aria-label="Start from an exercise of the course"
              value=""
              onChange={({ currentTarget }) => {
                replaceFile(templateOf(Number(currentTarget.value)));
                currentTarget.value = "";
              }}
            >
              <option value="" disabled>
                Start from…
              </option>
              {Object.entries(KINDS).map(([kind, label]) => (
                <optgroup label={label}>
                  {course.map(
                    (it, at) => it.kind === kind && <option value={at}>{it.title}</option>,
                  )}
                </optgroup>
              ))}
            </select>
          </div>
          <CodePane
            label="Exercise file"
            caption="saved in this browser as you type"
            text={text}
            syntax={exerciseSyntax}
            diagnostics={isCurrent ? faults : undefined}
            onEdit={(edited) => file.update(() => edited)}
          />
        </div>
        <div class="task">
          <div class="result feedback" role="status" aria-label="Self-check">
            {sheet && <SelfCheck sheet={sheet} />}
            {faults && (
              <>
                <Banner tone="error" title="The file has errors" sentence="" />
                <div class="details">
                  <Faults diagnostics={faults} />
                </div>
              </>
            )}
            {answered?.answer.kind === "failure" && (
              <Banner {...headlineOf(answered.answer)}>
                <button onClick={retry}>Try again</button>
              </Banner>
            )}
          </div>
          <HandOut sheet={isCurrent ? sheet : null} />
        </div>
      </div>
      {sheet && <Preview key={sheet.kind} sheet={sheet} />}
    </div>
  );
}
