// Keeps the user's texts across reloads.

import { computed } from "@preact/signals";
import { EXAMPLES } from "../examples";
import { LANGUAGES, type Language } from "../languages";
import { BLANK, draft, earlier, keep, replace, type Draft } from "./draft";
import { dismiss, notify } from "./notices";
import { openExample } from "./opening";
import { check, result, running, stale } from "./run";
import { PROPERTIES } from "./settings";
import { Stored } from "./storage";

const SAVING_DELAY_MILLISECONDS = 300;
const DRAFT_NOT_SAVED =
  "This browser's storage is blocked or full, so your text will not survive a reload. Download it to keep it.";
const EARLIER_NOT_SAVED =
  "This browser's storage is full, so the latest of your earlier texts will not survive a reload. Delete some under Examples.";

interface Current {
  draft: Draft;
  /** Only a text whose check is known to end is checked on arrival, so none can trap the page. */
  answered: boolean;
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === "object" ? { ...value } : {};
}

function isQuestion(value: unknown): boolean {
  const { property, candidates } = fieldsOf(value);
  const properties: unknown[] = [null, ...Object.keys(PROPERTIES)];
  return properties.includes(property) && typeof candidates === "string";
}

function isDraft(value: unknown): value is Draft {
  const { language, name, example, parts, editedAt, question, madeFrom } = fieldsOf(value);
  const known = new Map<unknown, Language>(Object.entries(LANGUAGES)).get(language);
  return (
    typeof name === "string" &&
    (example === null || typeof example === "string") &&
    (editedAt === null || typeof editedAt === "number") &&
    (question === undefined || isQuestion(question)) &&
    (madeFrom === undefined || isDraft(madeFrom)) &&
    Array.isArray(parts) &&
    parts.length === known?.panes.length &&
    parts.every((part) => typeof part === "string")
  );
}

const storedCurrent = new Stored("draft", (value): value is Current => {
  const fields = fieldsOf(value);
  return isDraft(fields.draft) && typeof fields.answered === "boolean";
});
const storedEarlier = new Stored(
  "earlier",
  (value): value is readonly Draft[] => Array.isArray(value) && value.every(isDraft),
);

const answered = computed(() => {
  const outcome = result.value?.outcome;
  return (
    !running.value &&
    !stale.value &&
    outcome?.kind === "check" &&
    (outcome.report.verdict !== "unknown" || outcome.report.reason === "incomplete")
  );
});

let unsaved = false;
let workAtRisk = false;
let warning: string | null = null;

/** A warning that the user has dismissed does not return with every keystroke. */
function warn(text: string | null): void {
  if (text === null) dismiss("saving");
  else if (text !== warning) notify({ topic: "saving", tone: "warning", text });
  warning = text;
}

function save(): void {
  if (!unsaved || draft.value === BLANK) return;
  // Another tab may have saved since this one did. Its work joins the earlier texts.
  const elsewhere = storedCurrent.readNew()?.draft;
  for (const other of storedEarlier.readNew()?.toReversed() ?? []) keep(other);
  if (elsewhere && elsewhere.editedAt !== draft.value.editedAt) keep(elsewhere);
  unsaved = false;

  // The old record of the draft may be what leaves no room for the earlier texts, so they go last.
  const draftSaved = storedCurrent.write({ draft: draft.value, answered: answered.value });
  const earlierSaved = storedEarlier.write(earlier.value);
  workAtRisk =
    (!draftSaved && draft.value.editedAt !== null) || (!earlierSaved && earlier.value.length > 0);
  warn(!draftSaved ? DRAFT_NOT_SAVED : !earlierSaved ? EARLIER_NOT_SAVED : null);
}

function saveOnChange(): void {
  const contents = computed(() => [draft.value, earlier.value, answered.value]);
  let timer: number | undefined;
  contents.subscribe(() => {
    unsaved = true;
    clearTimeout(timer);
    timer = setTimeout(save, SAVING_DELAY_MILLISECONDS);
  });
  addEventListener("pagehide", save);
  document.addEventListener("visibilitychange", save);
  addEventListener("beforeunload", (event) => {
    save();
    if (workAtRisk) event.preventDefault();
  });
}

export function startSession(): void {
  const current = storedCurrent.readNew();
  earlier.value = storedEarlier.readNew() ?? [];
  if (current) {
    replace(current.draft);
    if (current.answered) check();
  } else if (EXAMPLES[0]) {
    void openExample(EXAMPLES[0]);
  }
  saveOnChange();
}
