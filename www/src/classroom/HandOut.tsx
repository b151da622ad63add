// An exercise as a link, and as a frame for a teacher's own page.

import { useEffect, useRef, useState } from "preact/hooks";
import type { Sheet } from "../core/generated/Sheet";
import { addressOf, openedFromDisk } from "../state/route";
import { fragmentOf } from "./files";

function snippet(link: string, title: string): string {
  const escaped = (text: string) => text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return `<iframe src="${escaped(link)}" title="${escaped(title)}" width="100%" height="720" style="border: 0"></iframe>`;
}

function Copyable({ label, text }: { label: string; text: string }) {
  const field = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState<string | null>(null);
  async function copy(): Promise<void> {
    // If the clipboard is refused, the text is at least selected.
    field.current?.select();
    await navigator.clipboard.writeText(text);
    setCopied(text);
  }
  return (
    <div class="hand-in">
      <label>
        {label}
        <input ref={field} readOnly value={text} onFocus={() => field.current?.select()} />
      </label>
      <button aria-live="polite" onClick={() => void copy().catch(() => undefined)}>
        {copied === text ? "Copied" : `Copy the ${label.toLowerCase()}`}
      </button>
    </div>
  );
}

const SECRETS: Record<Sheet["kind"], string> = {
  automaton: "The link holds your solution, since marking needs it, and anyone can decode a link.",
  scheme: "The link holds your solution, since marking needs it, and anyone can decode a link.",
  repair: "The link leaves your solution out, but holds all else, and anyone can decode a link.",
  types: "The link leaves your solution out, but the playground will print types for the asking.",
  steps: "The link leaves your solution out, but the playground's stepper shows every step.",
};

/** Without a sheet there is nothing to hand out, so no link to an older text can be copied. */
export function HandOut({ sheet }: { sheet: Sheet | null }) {
  const [made, setMade] = useState<{ sheet: Sheet; link: string | null } | null>(null);
  useEffect(() => {
    if (!sheet) return;
    void fragmentOf(sheet.handout).then((it) => setMade({ sheet, link: it && addressOf(it) }));
  }, [sheet]);
  const link = made?.sheet === sheet ? made.link : null;
  return (
    <section class="task" aria-label="Hand it out">
      <h3>Hand it out</h3>
      {sheet && link ? (
        <>
          <Copyable label="Link" text={link} />
          <Copyable label="Frame" text={snippet(link, sheet.title)} />
        </>
      ) : (
        <p class="quiet">The link appears once the file has been read without errors.</p>
      )}
      {openedFromDisk && (
        <p class="outdated">
          This copy was opened from disk, so its links work on this computer only. Students can open
          the file itself under Course.
        </p>
      )}
      <p>
        <strong>A static page cannot hide solutions.</strong> {sheet && SECRETS[sheet.kind]} Use it
        for practice, and not for an exam.
      </p>
      <p>
        Students download their answers. Put them in a folder, and mark them afresh with{" "}
        <code>horseplay grade {sheet?.id ?? "my"}.exercise answers/ &gt; marks.csv</code>.
      </p>
    </section>
  );
}
