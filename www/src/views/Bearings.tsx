// What tells someone who does not see the page where they are, and takes them past the masthead.

import { computed } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { titleOf } from "../state/documents";
import { BLANK, draft } from "../state/draft";
import { announcement } from "../state/notices";
import { page, type PageName } from "../state/route";

const PAGE_TITLES: Record<PageName, string> = {
  playground: "A playground for higher-order model checking",
  course: "Course",
  exercise: "Exercise",
  reproduce: "Reproduce",
};

const title = computed(() =>
  page.value === "playground" && draft.value !== BLANK
    ? titleOf(draft.value)
    : PAGE_TITLES[page.value],
);

/** Buttons, since the URL's fragment is the route. */
function Skip({ label, to }: { label: string; to: string }) {
  function skip(): void {
    const target = document.querySelector<HTMLElement>(to);
    target?.focus();
  }
  return (
    <button class="skip" onClick={skip}>
      Skip to {label}
    </button>
  );
}

export function Skips() {
  if (page.value !== "playground") return <Skip label="the content" to="main" />;
  return (
    <>
      <Skip label="the editor" to=".cm-content" />
      <Skip label="the answer" to="#stage" />
    </>
  );
}

export function Bearings() {
  useEffect(() => title.subscribe((text) => (document.title = `${text} · Horseplay`)), []);
  const last = useRef(page.value);
  useEffect(() => {
    const main = document.querySelector("main");
    if (last.current !== page.value && !main?.contains(document.activeElement))
      main?.focus({ preventScroll: true });
    last.current = page.value;
  }, [page.value]);
  // A new element each time, so that the same words are said again.
  return (
    <div class="unseen announcements" aria-live="polite">
      <p key={announcement.value}>{announcement.value.text}</p>
    </div>
  );
}
