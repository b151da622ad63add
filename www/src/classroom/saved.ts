// The classroom's records in storage. Each exercise has its own, so tabs that work on different ones
// never meet, and tabs on the same one follow each other.

import { signal, type Signal } from "@preact/signals";
import { Stored, storedKeys } from "../state/storage";

/** The records whose last change did not reach storage. */
export const unsaved = signal<readonly string[]>([]);
export const storageIsBlocked = storedKeys() === null;

const records = new Set<{ refresh: () => void }>();

export class Saved<T> {
  readonly #stored: Stored<T> | null;
  readonly #value: Signal<T>;

  /** Without a name it is kept in memory alone. */
  constructor(name: string | null, initial: T, isValid: (value: unknown) => value is T) {
    this.#stored = name === null ? null : new Stored(`classroom.${name}`, isValid);
    this.#value = signal(this.#stored?.readNew() ?? initial);
    if (this.#stored) records.add(this);
  }

  get value(): T {
    return this.#value.value;
  }

  refresh(): void {
    const latest = this.#stored?.readNew();
    if (latest !== undefined) this.#value.value = latest;
  }

  /** The change is made to the latest value, whichever tab wrote that. */
  update(change: (latest: T) => T): void {
    this.refresh();
    const next = change(this.#value.peek());
    this.#value.value = next;
    if (!this.#stored) return;
    const { key } = this.#stored;
    const others = unsaved.peek().filter((other) => other !== key);
    unsaved.value = this.#stored.write(next) ? others : [...others, key];
  }
}

export const isText = (value: unknown): value is string => typeof value === "string";

// A tab that was frozen has missed the events of storage.
for (const type of ["storage", "pageshow", "focus"]) {
  addEventListener(type, () => records.forEach((record) => record.refresh()));
}
addEventListener("beforeunload", (event) => {
  if (unsaved.peek().length > 0) event.preventDefault();
});
