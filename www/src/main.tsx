import { render } from "preact";
import { listenForGestures } from "./gestures";
import { analyseAsTyped } from "./state/analysis";
import { startSession } from "./state/session";
import { applyTheme } from "./state/theme";
import "./styles/index.css";
import { App } from "./views/App";

applyTheme();
startSession();
analyseAsTyped();
listenForGestures();
render(<App />, document.getElementById("app") ?? document.body);
