// Versioned records in localStorage, which may be blocked, full, or hold what we cannot read.

import { download } from "../download";
import { notify } from "./notices";

const FORMAT_VERSION = 1;

export class Stored<T> {
  readonly key: string;
  readonly #isValid: (value: unknown) => value is T;
  /** The record as this tab last read or wrote it. */
  #seen: string | null = null;

  constructor(name: string, isValid: (value: unknown) => value is T) {
    this.key = `horseplay.${name}`;
    this.#isValid = isValid;
  }

  /** The value, if there is one that this tab has not seen yet. */
  readNew(): T | undefined {
    try {
      const record = localStorage.getItem(this.key);
      if (record === null || record === this.#seen) return undefined;
      const value = this.#parse(record);
      if (value === undefined) this.#setAside(record);
      this.#seen = record;
      return value;
    } catch {
      return undefined;
    }
  }

  /** False if it could not be stored. A record that has not been read is never overwritten. */
  write(value: T): boolean {
    try {
      const present = localStorage.getItem(this.key);
      if (present !== null && present !== this.#seen) return false;
      const record = JSON.stringify({ version: FORMAT_VERSION, value });
      localStorage.setItem(this.key, record);
      this.#seen = record;
      return true;
    } catch {
      return false;
    }
  }

  #parse(record: string): T | undefined {
    try {
      const { version, value } = JSON.parse(record) as Record<string, unknown>;
      return version === FORMAT_VERSION && this.#isValid(value) ? value : undefined;
    } catch {
      return undefined;
    }
  }

  #setAside(record: string): void {
    notify({
      topic: "unreadable",
      tone: "warning",
      text: "What this browser had saved cannot be read: it is damaged, or from another version. It has not been deleted.",
      action: { label: "Download it", run: () => download(`${this.key}.json`, record) },
    });
    localStorage.setItem(`${this.key}.unreadable.${Date.now()}`, record);
    localStorage.removeItem(this.key);
  }
}
