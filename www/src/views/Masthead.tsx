import { download } from "../download";
import { draft, text } from "../state/draft";
import { openFile } from "../state/opening";
import { page, type PageName } from "../state/route";
import { theme, toggleTheme } from "../state/theme";
import { Skips } from "./Bearings";
import { Documents } from "./Documents";
import { FileButton } from "./FileButton";
import { Gallery } from "./Gallery";
import { Help } from "./Help";
import { Icon } from "./Icon";
import { Share } from "./Share";

const LINKS: { label: string; to: string; pages: PageName[] }[] = [
  { label: "Playground", to: "#", pages: ["playground"] },
  { label: "Course", to: "#course", pages: ["course", "exercise"] },
  { label: "Reproduce", to: "#reproduce", pages: ["reproduce"] },
];

export function Masthead() {
  const dark = theme.value === "dark";
  return (
    <header class="masthead">
      <Skips />
      <img src="icon.svg" alt="" width="28" height="28" />
      <h1>Horseplay</h1>
      <nav aria-label="Pages">
        {LINKS.map(({ label, to, pages }) => (
          <a key={to} href={to} aria-current={pages.includes(page.value) ? "page" : undefined}>
            {label}
          </a>
        ))}
      </nav>
      {page.value === "playground" && (
        <div class="tools">
          <Gallery />
          <Documents />
          {/* Where there is no room for them, they are under Documents. */}
          <div class="files">
            <FileButton label="Open" onFile={openFile} />
            <button onClick={() => download(draft.value.name, text.value)}>Download</button>
          </div>
          <Share />
          <Help />
        </div>
      )}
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
