import { Editor } from "../editor/Editor";
import { language } from "../state/draft";
import { view } from "../state/views";
import { Controls } from "./Controls";
import { Lesson } from "./Lesson";
import { Specimen } from "./Specimen";
import { Stage } from "./Stage";
import { Tour } from "./Tour";

export function Playground() {
  return (
    <div class={view.value === "result" ? "workbench" : "workbench viewing"}>
      <Tour />
      <Lesson />
      <div class="panes">
        {language.value.panes.map((pane, index) => (
          <Editor key={pane.label} index={index} pane={pane} />
        ))}
      </div>
      <Controls />
      <Stage />
      <Specimen />
    </div>
  );
}
