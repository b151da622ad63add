// Format 1 had two records: the present text, and a list of the texts that it had displaced.
// Each text becomes a document, and an old record goes only when all of its texts are stored anew.

import { textOf, type Draft } from "./draft";
import { documentWith, keep, refused, saveDocuments, unsave } from "./library";
import { fieldsOf, hasBasics } from "./shapes";
import { parseRecord, readRecord, setAside, writeRecord } from "./storage";

type OldDraft = Omit<Draft, "id" | "madeFrom"> & { madeFrom?: OldDraft };

function isOldDraft(value: unknown): value is OldDraft {
  const { madeFrom } = fieldsOf(value);
  return hasBasics(value) && (madeFrom === undefined || isOldDraft(madeFrom));
}

function isOldCurrent(value: unknown): value is { draft: OldDraft; answered: boolean } {
  const { draft, answered } = fieldsOf(value);
  return isOldDraft(draft) && typeof answered === "boolean";
}

function isOldList(value: unknown): value is OldDraft[] {
  return Array.isArray(value) && value.every(isOldDraft);
}

/** The id depends on the text alone, so two tabs that migrate at once make one document of it. */
function upgrade({ madeFrom, ...old }: OldDraft): Draft {
  const text = old.name + textOf(old);
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) >>> 0;
  const id = `${old.editedAt ?? 0}-${hash}`;
  const isExample = old.editedAt === null && old.example !== null;
  const editedAt = isExample ? null : (old.editedAt ?? Date.now());
  return { ...old, id, editedAt, madeFrom: madeFrom && upgrade(madeFrom) };
}

function migrate<T>(
  key: string,
  isValid: (value: unknown) => value is T,
  draftsOf: (value: T) => OldDraft[],
): T | undefined {
  const record = readRecord(key);
  if (record === null) return undefined;
  const { value } = parseRecord(record, { version: 1, isValid });
  if (value === undefined) {
    setAside(key, record);
    return undefined;
  }
  const fresh = draftsOf(value)
    .map(upgrade)
    .filter(({ id, editedAt }) => editedAt !== null && !documentWith(id));
  const areStored = (): boolean => {
    saveDocuments({ again: true });
    return !fresh.some((draft) => refused.peek().includes(draft));
  };
  fresh.forEach(keep);
  const fitBeside = areStored();
  writeRecord(key, null);
  if (!fitBeside && !areStored()) {
    for (const { id } of fresh) unsave(id);
    writeRecord(key, record);
  }
  return value;
}

/** Gives the text that was open, if format 1 has one. */
export function migrateFormat1(): { draft: Draft; answered: boolean } | undefined {
  migrate("horseplay.earlier", isOldList, (earlier) => earlier);
  const current = migrate("horseplay.draft", isOldCurrent, ({ draft }) => [draft]);
  if (!current) return undefined;
  const draft = upgrade(current.draft);
  return { draft: documentWith(draft.id) ?? draft, answered: current.answered };
}
