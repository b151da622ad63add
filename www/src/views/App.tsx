import { Editor } from "../editor/Editor";
import { language } from "../state/draft";
import { view } from "../state/views";
import { Controls } from "./Controls";
import { Lesson } from "./Lesson";
import { Masthead } from "./Masthead";
import { Notices } from "./Notices";
import { Stage } from "./Stage";

export function App() {
  return (
    <>
      <Masthead />
      <main>
        <Notices />
        <div class={view.value === "result" ? "workbench" : "workbench viewing"}>
          <Lesson />
          <div class="panes">
            {language.value.panes.map((pane, index) => (
              <Editor key={pane.label} index={index} pane={pane} />
            ))}
          </div>
          <Controls />
          <Stage />
        </div>
      </main>
    </>
  );
}
