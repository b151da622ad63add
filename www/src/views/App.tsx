import { Editor } from "../editor/Editor";
import { language } from "../state/draft";
import { Controls } from "./Controls";
import { Lesson } from "./Lesson";
import { Masthead } from "./Masthead";
import { Notices } from "./Notices";
import { Result } from "./result/Result";

export function App() {
  return (
    <>
      <Masthead />
      <main>
        <Notices />
        <div class="workbench">
          <Lesson />
          <div class="panes">
            {language.value.panes.map((pane, index) => (
              <Editor key={pane.label} index={index} pane={pane} />
            ))}
          </div>
          <Controls />
          <Result />
        </div>
      </main>
    </>
  );
}
