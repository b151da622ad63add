// The classroom's pages: `#course`, `#course/ID`, `#course/teach` and `#exercise=LINK`.

import { useEffect, useState } from "preact/hooks";
import type { Sheet } from "../core/generated/Sheet";
import { decode, LINK_FAULTS } from "../links/codec";
import { route } from "../state/route";
import { Placeholder, Waiting } from "../views/Placeholder";
import { Contents } from "./Contents";
import { COURSE, KINDS } from "./course";
import { ExerciseView } from "./ExerciseView";
import { StorageWarning } from "./HandIn";
import { Reading } from "./Reading";
import { Teacher } from "./Teacher";
import { Title } from "./Title";
import { workInCourse, workOnHandout } from "./work";

function Course({ sheets, id }: { sheets: readonly Sheet[]; id: string }) {
  if (id === "") return <Contents sheets={sheets} />;
  if (id === "teach") return <Teacher course={sheets} />;
  const index = sheets.findIndex((sheet) => sheet.id === id);
  const [sheet, next] = [sheets[index], sheets[index + 1]];
  if (!sheet)
    return (
      <Placeholder title="The course has no such exercise">
        <a href="#course">All exercises</a>
      </Placeholder>
    );
  return (
    <ExerciseView key={id} sheet={sheet} work={workInCourse(sheet)} offersSolution>
      <nav class="eyebrow" aria-label="Course">
        <a href="#course">All exercises</a>
        <span>
          {index + 1} of {sheets.length} · {KINDS[sheet.kind]}
        </span>
        {next && <a href={`#course/${next.id}`}>Next exercise</a>}
      </nav>
      <Title text={sheet.title} />
    </ExerciseView>
  );
}

function Handout({ encoded }: { encoded: string }) {
  const [opened, setOpened] = useState<string[] | { fault: string } | null>(null);
  useEffect(() => {
    void decode(encoded).then((decoded) =>
      setOpened("text" in decoded ? [decoded.text] : { fault: LINK_FAULTS[decoded.fault] }),
    );
  }, []);
  if (opened === null) return <Waiting />;
  if ("fault" in opened)
    return (
      <Placeholder title="This exercise cannot be opened">
        <p>{opened.fault}</p>
      </Placeholder>
    );
  const view = (sheet: Sheet) => (
    <ExerciseView sheet={sheet} work={workOnHandout(sheet)}>
      <p class="eyebrow">{KINDS[sheet.kind]}</p>
      <Title text={sheet.title} />
    </ExerciseView>
  );
  return <Reading texts={opened}>{(sheets) => <>{sheets.map(view)}</>}</Reading>;
}

export function Classroom() {
  const { page, rest } = route.value;
  return (
    <div class="classroom">
      <StorageWarning />
      {page === "exercise" && <Handout key={rest} encoded={rest} />}
      {page === "course" && (
        <Reading texts={COURSE}>{(sheets) => <Course sheets={sheets} id={rest} />}</Reading>
      )}
    </div>
  );
}
