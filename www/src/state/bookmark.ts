// Which text to come back to. A tab has its own bookmark, and a new tab takes the latest of any.

import type { Draft } from "./draft";
import { documentWith } from "./library";
import { fieldsOf, isDraft } from "./shapes";
import { parseRecord, readRecord, recordOf, writeRecord, type Format } from "./storage";

const KEY = "horseplay.bookmark";

export interface Bookmark {
  draft: Draft;
  /** Only a text whose check is known to end is checked on arrival. */
  answered: boolean;
  /** The search for its errors or scopes had failed, or had not ended. */
  troubled: boolean;
}

/** A document is only referred to. Any other text is nowhere else, and is held whole. */
type Written = Omit<Bookmark, "draft"> & { id: string; editedAt: number | null; copy?: Draft };

const FORMAT: Format<Written> = {
  version: 2,
  isValid: (value): value is Written => {
    const { id, copy, answered, troubled } = fieldsOf(value);
    const flags = [answered, troubled].every((flag) => typeof flag === "boolean");
    return flags && typeof id === "string" && (copy === undefined || isDraft(copy));
  },
};

export function writeBookmark({ draft, ...flags }: Bookmark): void {
  const { id, editedAt } = draft;
  const copy = editedAt === null ? draft : undefined;
  const record = recordOf({ id, editedAt, copy, ...flags }, FORMAT);
  if (!writeRecord(KEY, record, "sessionStorage")) writeRecord(KEY, null, "sessionStorage");
  // Someone else's text is not what the next visit should open on.
  if (!copy || (copy.example !== null && !copy.isFromLink)) writeRecord(KEY, record);
}

export function readBookmark(): Bookmark | undefined {
  for (const record of [readRecord(KEY, "sessionStorage"), readRecord(KEY)]) {
    const written = record === null ? undefined : parseRecord(record, FORMAT).value;
    const draft = written && (documentWith(written.id) ?? written.copy);
    if (!draft) continue;
    const answered = written.answered && written.editedAt === draft.editedAt;
    return { draft, answered, troubled: written.troubled };
  }
  return undefined;
}
