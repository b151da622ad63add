import { Offline } from "../offline/Offline";
import { startTour } from "../state/tour";
import { Definitions } from "./Definitions";
import { Dialog } from "./Dialog";

export const MODIFIER = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘" : "Ctrl";

const KEYS = [
  [`${MODIFIER}+Enter`, "Check"],
  ["Ctrl+Space", "Offer names. The arrows choose one, and Enter takes it"],
  [`${MODIFIER}+I`, "Show the sort, the type or the error at the cursor"],
  ["F8", "Go to the next error"],
  [`${MODIFIER}+F`, "Find and replace"],
  ["Tab", "Leave the editor"],
] as const;

const STEPPER_KEYS = [
  ["→ and ←", "A step forward or back; with Shift, a longer stride"],
  ["Home and End", "To the start or the end"],
  ["P", "Play or pause"],
] as const;

const FIGURE_KEYS = [
  ["Arrows", "Select a neighbour"],
  ["Enter, or a double click", "Fold or open what is selected"],
  ["Shift+arrows, or a drag", "Pan"],
  ["+ and -, or the wheel", "Zoom"],
  ["A", "Show it all"],
  ["0", "Reset the view"],
  ["Escape", "Select nothing; shrink an enlarged figure"],
] as const;

export function Help() {
  return (
    <Dialog title="Help">
      {(close) => (
        <>
          <p>
            Horseplay decides whether an automaton accepts the trees of a higher-order recursion
            scheme, and an independent checker confirms each answer. In the same way it proves that
            a code generator makes only closed, well-typed code, and by types it proves that of a
            staged program with cells. It also decides whether a Boolean or ML program can fail.
          </p>
          <p>
            Paste or drop a HorSat2 file, a TRecS file or a program anywhere on the page.{" "}
            <strong>Syntax</strong>, above each editor, has the forms of its language. Everything
            runs in your browser, and your text is sent nowhere.
          </p>
          <p>
            <button
              class="primary"
              onClick={() => {
                close();
                startTour();
              }}
            >
              Start the tour
            </button>
          </p>
          <Offline />
          <Definitions title="Keys in an editor" rows={KEYS} />
          <Definitions title="Keys in a stepper" rows={STEPPER_KEYS} />
          <Definitions title="Keys in a figure, once Tab has led to it" rows={FIGURE_KEYS} />
        </>
      )}
    </Dialog>
  );
}
