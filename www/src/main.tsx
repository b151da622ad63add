import { render } from "preact";
import { listenForGestures } from "./gestures";
import { keepForOffline } from "./offline/keeping";
import { analyseAsTyped } from "./state/analysis";
import { outlineAsTyped } from "./state/outline";
import { page } from "./state/route";
import { startSession } from "./state/session";
import { applyTheme } from "./state/theme";
import "./styles/index.css";
import { App } from "./views/App";

applyTheme();
// Whoever comes for another page does not pay for the playground's workers.
let started = false;
page.subscribe((name) => {
  if (started || name !== "playground") return;
  started = true;
  startSession();
  analyseAsTyped();
  outlineAsTyped();
});
listenForGestures();
void keepForOffline();
render(<App />, document.getElementById("app") ?? document.body);
