import { render } from "preact";
import { listenForGestures } from "./gestures";
import { analyseAsTyped } from "./state/analysis";
import { outlineAsTyped } from "./state/outline";
import { startSession } from "./state/session";
import { applyTheme } from "./state/theme";
import "./styles/index.css";
import { App } from "./views/App";

applyTheme();
startSession();
analyseAsTyped();
outlineAsTyped();
listenForGestures();
render(<App />, document.getElementById("app") ?? document.body);
