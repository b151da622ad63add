// Versioned records in the browser's storage, which may be blocked, full, or hold what we cannot read.

import { download } from "../download";
import { notify } from "./notices";

/** Every tab sees `localStorage`. `sessionStorage` is this tab's own, and outlasts a reload. */
type Area = "localStorage" | "sessionStorage";

export interface Format<T> {
  version: number;
  isValid: (value: unknown) => value is T;
}

export function readRecord(key: string, area: Area = "localStorage"): string | null {
  try {
    return window[area].getItem(key);
  } catch {
    return null;
  }
}

/** False if it could not be stored. Null removes the record. */
export function writeRecord(
  key: string,
  record: string | null,
  area: Area = "localStorage",
): boolean {
  try {
    if (record === null) window[area].removeItem(key);
    else window[area].setItem(key, record);
    return true;
  } catch {
    return false;
  }
}

/** Null if storage is blocked. */
export function storedKeys(): string[] | null {
  try {
    return Object.keys(localStorage);
  } catch {
    return null;
  }
}

export function recordOf<T>(value: T, { version }: Format<T>): string {
  return JSON.stringify({ version, value });
}

export function parseRecord<T>(record: string, format: Format<T>): { value?: T; isNewer?: true } {
  try {
    const { version, value } = JSON.parse(record) as Record<string, unknown>;
    if (typeof version === "number" && version > format.version) return { isNewer: true };
    return version === format.version && format.isValid(value) ? { value } : {};
  } catch {
    return {};
  }
}

export function reportUnreadable(key: string, record: string): void {
  notify({
    topic: "unreadable",
    tone: "warning",
    text: "What this browser had saved cannot be read: it is damaged, or from another version. It has not been deleted.",
    action: { label: "Download it", run: () => download(`${key}.json`, record) },
  });
}

/** Frees the key, unless there is no room to keep its record elsewhere. */
export function setAside(key: string, record: string): void {
  reportUnreadable(key, record);
  if (writeRecord(`horseplay.unreadable.${Date.now()}.${key}`, record)) writeRecord(key, null);
}

/** One record in `localStorage`, which this tab does not overwrite unless it has read it. */
export class Stored<T> {
  readonly key: string;
  readonly #format: Format<T>;
  /** The record as this tab last read or wrote it. */
  #seen: string | null = null;

  constructor(name: string, isValid: (value: unknown) => value is T, version = 1) {
    this.key = `horseplay.${name}`;
    this.#format = { version, isValid };
  }

  /** The value, if there is one that this tab has not seen yet. */
  readNew(): T | undefined {
    const record = readRecord(this.key);
    if (record === null || record === this.#seen) return undefined;
    const { value } = parseRecord(record, this.#format);
    if (value === undefined) setAside(this.key, record);
    else this.#seen = record;
    return value;
  }

  /** False if it could not be stored. */
  write(value: T): boolean {
    const present = readRecord(this.key);
    if (present !== null && present !== this.#seen) return false;
    const record = recordOf(value, this.#format);
    if (!writeRecord(this.key, record)) return false;
    this.#seen = record;
    return true;
  }
}
