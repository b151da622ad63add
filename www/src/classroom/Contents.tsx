// The course's first page: its exercises, and how far the student has come.

import type { Sheet } from "../core/generated/Sheet";
import { LANGUAGES } from "../languages";
import { FileButton } from "../views/FileButton";
import { Icon } from "../views/Icon";
import { KINDS } from "./course";
import { downloadAnswers, loadAnswers, openExercise } from "./files";
import { HandIn } from "./HandIn";
import { Title } from "./Title";
import { standingOf, workInCourse, type Standing } from "./work";

const STANDINGS: Record<Standing, string> = {
  new: "",
  begun: "Begun",
  solved: "Solved",
  changed: "Changed since it passed",
};

function Card({ sheet, number }: { sheet: Sheet; number: number }) {
  const standing = standingOf(workInCourse(sheet).value);
  const { extension } = LANGUAGES[sheet.language];
  return (
    <li>
      <a class={`card ${standing}`} href={`#course/${sheet.id}`}>
        <strong data-number={number}>{sheet.title}</strong>
        <span>{KINDS[sheet.kind] + (sheet.kind === "repair" ? ` (${extension})` : "")}</span>
        <span class="standing">
          {standing === "solved" && <Icon name="check" />}
          {STANDINGS[standing]}
        </span>
      </a>
    </li>
  );
}

export function Contents({ sheets }: { sheets: readonly Sheet[] }) {
  const solved = sheets.filter((sheet) => standingOf(workInCourse(sheet).value) === "solved");
  const answers = sheets.flatMap((sheet) => {
    const text = workInCourse(sheet).value.answer;
    return text === null ? [] : [{ exercise: sheet.id, text }];
  });
  return (
    <div class="contents">
      <header>
        <Title text="A course in higher-order model checking" />
        <p class="teaching">
          From a first automaton to programs over integers, in rising order. The real checkers mark
          each answer, and say why a wrong one is wrong. Your work stays in this browser.
        </p>
      </header>
      <p class="tally">
        <progress aria-label="Solved exercises" value={solved.length} max={sheets.length} />
        {solved.length} of {sheets.length} solved
      </p>
      <ol class="cards" aria-label="Exercises">
        {sheets.map((sheet, index) => (
          <Card key={sheet.id} sheet={sheet} number={index + 1} />
        ))}
      </ol>
      <div class="exercise">
        <section class="task">
          <h3>Your answers</h3>
          <p>Download them to hand them in, or to load them at another computer.</p>
          <HandIn>
            <button onClick={() => void downloadAnswers("course", answers)}>
              Download my answers
            </button>
            <FileButton label="Load answers" onFile={(file) => loadAnswers(file, sheets)} />
          </HandIn>
        </section>
        <section class="task">
          <h3>Other exercises</h3>
          <p>
            Teachers can <a href="#course/teach">write an exercise</a> as one text file, and hand it
            out as a link or in a frame. If you were given the file itself, open it here.
          </p>
          <div class="controls">
            <FileButton label="Open an exercise" onFile={openExercise} />
          </div>
        </section>
      </div>
    </div>
  );
}
