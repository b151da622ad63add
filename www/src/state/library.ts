// The user's documents. Each has a record of its own, so tabs on different ones never meet.
// A tab follows what another saves. If both have changed one document, it is kept both ways.

import { batch, computed, signal } from "@preact/signals";
import { draft, newId, textOf, type Draft } from "./draft";
import { freeName } from "./names";
import { notify } from "./notices";
import { fieldsOf, isDraft, isStrings } from "./shapes";
import {
  parseRecord,
  readRecord,
  recordOf,
  reportUnreadable,
  setAside,
  storedKeys,
  writeRecord,
  type Format,
} from "./storage";

const PREFIX = "horseplay.document.";
const WRITERS_REMEMBERED = 8;
/** No browser stores more, and finding that out would hold up the page. */
const MOST_CHARACTERS = 6_000_000;

interface Saved {
  draft: Draft;
  /**
   * The last write of each tab that this version builds on. Storage has no locks, so this is how
   * a tab learns that another wrote at the same moment, over its own write.
   */
  stamps: string[];
}

const FORMAT: Format<Saved> = {
  version: 2,
  isValid: (value): value is Saved => {
    const { draft, stamps } = fieldsOf(value);
    return isDraft(draft) && draft.editedAt !== null && isStrings(stamps);
  },
};

const THIS_TAB = newId();

const byId = signal<ReadonlyMap<string, Draft>>(new Map());
/** Each record as this tab last read or wrote it. */
const seen = new Map<string, { record: string; stamps: string[] }>();
const changed = new Set<string>();

/** The last edited first. */
export const documents = computed(() => newestFirst([...byId.value.values()]));
/** Those that storage has refused, which last only as long as this tab. */
export const refused = signal<readonly Draft[]>([]);

export function newestFirst(drafts: readonly Draft[]): Draft[] {
  return drafts.toSorted((a, b) => (b.editedAt ?? 0) - (a.editedAt ?? 0));
}

export function documentWith(id: string): Draft | undefined {
  return byId.peek().get(id);
}

function list(id: string, kept: Draft | undefined): void {
  const next = new Map(byId.peek());
  if (kept) next.set(id, kept);
  else next.delete(id);
  byId.value = next;
}

/** Makes a draft a document, or changes one. `saveDocuments` writes it. */
export function keep(kept: Draft): void {
  if (documentWith(kept.id) === kept) return;
  changed.add(kept.id);
  list(kept.id, kept);
}

export function discard(id: string): void {
  writeRecord(PREFIX + id, null);
  seen.delete(id);
  changed.delete(id);
  list(id, undefined);
}

function noteDeletion(id: string): void {
  seen.delete(id);
  if (changed.has(id)) return;
  list(id, undefined);
  if (draft.peek().id !== id) return;
  draft.value = { ...draft.peek(), editedAt: null };
  const text = "This document was deleted in another tab. Edit it to keep it.";
  notify({ topic: "tabs", tone: "warning", text });
}

function keepApart(ours: Draft): Draft {
  const copy = { ...ours, id: newId(), name: freeName(ours.name, documents.peek()) };
  keep(copy);
  const text = `Another tab changed “${ours.name}” at the same time. Both versions are under Documents: this tab's is now “${copy.name}”.`;
  notify({ topic: "tabs", tone: "warning", text });
  return copy;
}

/** Takes in whatever another tab has done to a document. */
function catchUp(id: string): void {
  const [record, before] = [readRecord(PREFIX + id), seen.get(id)];
  if (record === (before?.record ?? null)) return;
  if (record === null) {
    noteDeletion(id);
    return;
  }
  const ours = documentWith(id);
  const { value, isNewer } = parseRecord(record, FORMAT);
  const theirs = value?.draft.id === id ? value : undefined;
  // A newer version's record stays where that version will look for it.
  if (!theirs) (isNewer ? reportUnreadable : setAside)(PREFIX + id, record);

  const ourWrite = before?.stamps[0]?.startsWith(THIS_TAB) ? before.stamps[0] : undefined;
  const isOvertaken = changed.has(id) || (ourWrite && !theirs?.stamps.includes(ourWrite));
  const isSame = (it: Draft) =>
    it.name === theirs?.draft.name && textOf(it) === textOf(theirs.draft);
  const next =
    ours && (!theirs || (isOvertaken && !isSame(ours))) ? keepApart(ours) : theirs?.draft;
  seen.set(id, { record, stamps: theirs?.stamps ?? [] });
  changed.delete(id);
  list(id, theirs?.draft);
  if (next && draft.peek().id === id) draft.value = next;
}

function write(kept: Draft): boolean {
  const others = seen.get(kept.id)?.stamps.filter((stamp) => !stamp.startsWith(THIS_TAB)) ?? [];
  const stamps = [`${THIS_TAB}.${newId()}`, ...others].slice(0, WRITERS_REMEMBERED);
  if (kept.parts.reduce((size, part) => size + part.length, 0) > MOST_CHARACTERS) return false;
  // Where room is short, the text matters more than the way back to its beginning.
  return [kept, ...(kept.original ? [{ ...kept, original: undefined }] : [])].some((draft) => {
    const record = recordOf({ draft, stamps }, FORMAT);
    if (!writeRecord(PREFIX + kept.id, record)) return false;
    seen.set(kept.id, { record, stamps });
    return true;
  });
}

/** With `again`, it also tries those that were refused and have not changed since. */
export function saveDocuments({ again = false } = {}): void {
  const hopeless = again ? [] : refused.peek();
  batch(() => {
    // A copy that a conflict makes joins the set, and is reached in the same pass.
    for (const id of changed) {
      catchUp(id);
      const kept = documentWith(id);
      if (kept && changed.has(id) && !hopeless.includes(kept) && write(kept)) changed.delete(id);
    }
    const left = [...changed].flatMap((id) => documentWith(id) ?? []);
    if (left.length > 0 || refused.peek().length > 0) refused.value = left;
  });
}

/** Takes back the record of a document, which stays in this tab. */
export function unsave(id: string): void {
  writeRecord(PREFIX + id, null);
  seen.delete(id);
  changed.add(id);
}

function catchUpWithAll(): void {
  const stored = (storedKeys() ?? []).filter((key) => key.startsWith(PREFIX));
  const ids = new Set([...stored.map((key) => key.slice(PREFIX.length)), ...seen.keys()]);
  batch(() => ids.forEach(catchUp));
}

export function openLibrary(): void {
  catchUpWithAll();
  draft.subscribe((present) => {
    if (present.editedAt !== null) keep(present);
  });
  addEventListener("storage", ({ key }) => {
    if (key === null) catchUpWithAll();
    else if (key.startsWith(PREFIX)) batch(() => catchUp(key.slice(PREFIX.length)));
  });
  // A page that the browser had put to sleep has missed its events.
  addEventListener("pageshow", catchUpWithAll);
}
