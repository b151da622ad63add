import { download } from "../download";
import { draft, text } from "../state/draft";
import { openFile } from "../state/opening";
import { theme, toggleTheme } from "../state/theme";
import { FileButton } from "./FileButton";
import { Gallery } from "./Gallery";
import { Help } from "./Help";
import { Icon } from "./Icon";

export function Masthead() {
  const dark = theme.value === "dark";
  return (
    <header class="masthead">
      <img src="icon.svg" alt="" width="28" height="28" />
      <h1>Horseplay</h1>
      <p class="quiet">A playground for higher-order model checking</p>
      <nav aria-label="Files and help">
        <Gallery />
        <FileButton label="Open" onFile={openFile} />
        <button onClick={() => download(draft.value.name, text.value)}>Download</button>
        <Help />
      </nav>
      <button
        class="plain"
        aria-label={`Switch to the ${dark ? "light" : "dark"} theme`}
        onClick={toggleTheme}
      >
        <Icon name={dark ? "sun" : "moon"} />
      </button>
    </header>
  );
}
