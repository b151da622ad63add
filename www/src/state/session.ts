// Keeps the user's work across reloads, and comes back to it in a way that no text can trap.

import { computed, effect } from "@preact/signals";
import { EXAMPLES } from "../examples";
import { readBookmark, writeBookmark, type Bookmark } from "./bookmark";
import { MILLISECONDS_UNTIL_SUSPECT, onHold, troubled } from "./caution";
import { BLANK, draft, replace, text } from "./draft";
import { documents, openLibrary, refused, saveDocuments } from "./library";
import { migrateFormat1 } from "./migration";
import { dismiss, notify } from "./notices";
import { open, openExample } from "./opening";
import { check, result, running, stale, verdictsAwaited } from "./run";
import { followLinks } from "./sharing";
import { readRecord, storedKeys, writeRecord } from "./storage";
import { view } from "./views";

const SAVING_DELAY_MILLISECONDS = 300;
/** Set while a text is being brought back. If it is found on arrival, the tab hung or crashed. */
const ARRIVING = "horseplay.arriving";

const answered = computed(() => {
  const outcome = result.value?.outcome;
  return (
    !running.value &&
    !stale.value &&
    outcome?.kind === "check" &&
    (outcome.report.verdict !== "unknown" || outcome.report.reason === "incomplete")
  );
});

function save(): void {
  saveDocuments();
  if (draft.value !== BLANK)
    writeBookmark({ draft: draft.value, answered: answered.value, troubled: troubled.value });
}

function saveOnChange(): void {
  let timer: number | undefined;
  const flush = (): void => {
    if (timer === undefined) return;
    clearTimeout(timer);
    timer = undefined;
    save();
  };
  // The delay does not start again with each change, so steady typing is saved too.
  computed(() => [draft.value, documents.value, answered.value, troubled.value]).subscribe(() => {
    timer ??= setTimeout(flush, SAVING_DELAY_MILLISECONDS);
  });
  addEventListener("pagehide", flush);
  document.addEventListener("visibilitychange", flush);
  addEventListener("beforeunload", (event) => {
    flush();
    saveDocuments({ again: true });
    if (refused.value.length > 0) event.preventDefault();
  });
}

/** The words change only with the documents at risk, so a dismissed warning stays away. */
function warnOfStorage(): void {
  const isBlocked = storedKeys() === null;
  const warning = computed(() => {
    const [first, ...others] = refused.value;
    if (isBlocked)
      return `This browser's storage is blocked, so ${first ? "your documents" : "what you write"} will not survive a reload. Download what you want to keep.`;
    if (!first) return null;
    const more = others.length > 0 ? ` and ${others.length} more` : "";
    return `This browser's storage is full, so “${first.name}”${more} will not survive a reload. Download it, or delete something under Documents.`;
  });
  warning.subscribe((text) => {
    if (text === null) dismiss("saving");
    else notify({ topic: "saving", tone: "warning", text });
  });
}

function holdUntilAsked(): void {
  onHold.value = true;
  notify({
    topic: "analysis",
    tone: "info",
    text: "Reading this text had failed or not ended, so its errors are not underlined until you edit or check it.",
  });
  const [held, asked] = [text.value, verdictsAwaited.value];
  const stop = effect(() => {
    if (text.value === held && verdictsAwaited.value === asked && view.value === "result") return;
    onHold.value = false;
    dismiss("analysis");
    stop();
  });
}

/** False if it is not safe to. */
function comeBackTo({ draft: last, troubled }: Bookmark): boolean {
  const mark = (record: string | null) => writeRecord(ARRIVING, record, "sessionStorage");
  if (readRecord(ARRIVING, "sessionStorage") !== null) {
    mark(null);
    notify({
      topic: "trap",
      tone: "warning",
      text: `The page stopped while it was opening “${last.name}”, so this time it has left it closed.`,
      action: { label: "Open it anyway", run: () => open(last) },
    });
    return false;
  }
  mark("");
  // By then the bookmark tells of any work that has not ended.
  setTimeout(() => mark(null), 3 * MILLISECONDS_UNTIL_SUSPECT);
  addEventListener("pagehide", () => mark(null));
  replace(last);
  if (troubled) holdUntilAsked();
  return true;
}

export function startSession(): void {
  openLibrary();
  const migrated = migrateFormat1();
  const bookmark = readBookmark() ?? (migrated && { ...migrated, troubled: false });
  // Another page may have handed a text over already.
  const isBack = draft.value === BLANK && bookmark !== undefined && comeBackTo(bookmark);
  saveOnChange();
  warnOfStorage();
  followLinks(() => {
    if (isBack && bookmark.answered) check();
    else if (draft.value === BLANK && EXAMPLES[0]) void openExample(EXAMPLES[0]);
  });
}
