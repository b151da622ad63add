// Format 1 had two records: the present text, and a list of the texts that it had displaced.
// Each text becomes a document, and the old records go only when all of their texts are stored anew.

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

function readOld<T>(key: string, isValid: (value: unknown) => value is T) {
  const record = readRecord(key);
  if (record === null) return undefined;
  const { value } = parseRecord(record, { version: 1, isValid });
  if (value === undefined) setAside(key, record);
  return value && { key, record, value };
}

/** Gives the text that was open, if format 1 has one. */
export function migrateFormat1(): { draft: Draft; answered: boolean } | undefined {
  const earlier = readOld("horseplay.earlier", isOldList);
  const current = readOld("horseplay.draft", isOldCurrent);
  const present = current && upgrade(current.value.draft);
  const fresh = [...(earlier?.value.map(upgrade) ?? []), ...(present ? [present] : [])].filter(
    ({ id, editedAt }) => editedAt !== null && !documentWith(id),
  );
  const areStored = (): boolean => {
    saveDocuments({ again: true });
    return refused.peek().length === 0;
  };
  fresh.forEach(keep);
  const fitBeside = areStored();
  // The old records may be what leaves no room. If the new ones still do not fit, the old go back.
  const old = [earlier, current].filter((it) => it !== undefined);
  for (const { key } of old) writeRecord(key, null);
  if (!fitBeside && !areStored()) {
    for (const { id } of fresh) unsave(id);
    for (const { key, record } of old) writeRecord(key, record);
  }
  if (!present) return undefined;
  return { draft: documentWith(present.id) ?? present, answered: current.value.answered };
}
