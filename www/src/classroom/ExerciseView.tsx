// One exercise, as a student has it: in the course, from a link, in a frame, or in a preview.

import type { ComponentChildren } from "preact";
import type { Sheet } from "../core/generated/Sheet";
import { Desk } from "./Desk";
import { downloadAnswers } from "./files";
import { HandIn } from "./HandIn";
import type { Saved } from "./saved";
import { Hints, Task } from "./Task";
import type { Work } from "./work";

interface Props {
  sheet: Sheet;
  work: Saved<Work>;
  /** The title, and what stands above it. */
  children: ComponentChildren;
  offersSolution?: boolean;
}

export function ExerciseView({ sheet, work, children, offersSolution = false }: Props) {
  const answers = [{ exercise: sheet.id, text: work.value.answer ?? sheet.starter }];
  return (
    <div class="exercise">
      <div class="task">
        <header>{children}</header>
        <Task sheet={sheet} />
        <Hints hints={sheet.hints} solution={offersSolution ? sheet.solution : null} work={work} />
        {sheet.credit !== "" && <p class="credit quiet">{sheet.credit}</p>}
      </div>
      <div class="task">
        <Desk sheet={sheet} work={work} />
        <HandIn>
          <button onClick={() => void downloadAnswers(sheet.id, answers)}>
            Download my answer
          </button>
        </HandIn>
      </div>
    </div>
  );
}
