import { computed, effect, signal } from "@preact/signals";
import { Stored } from "./storage";

type Theme = "light" | "dark";

const stored = new Stored(
  "theme",
  (value) => value === null || value === "light" || value === "dark",
);
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = (): Theme => (prefersDark.matches ? "dark" : "light");

const system = signal(systemTheme());
const chosen = signal<Theme | null>(stored.readNew() ?? null);

export const theme = computed(() => chosen.value ?? system.value);

/** Toggling back to the system's theme follows the system again. */
export function toggleTheme(): void {
  const next = theme.value === "dark" ? "light" : "dark";
  chosen.value = next === system.value ? null : next;
  stored.readNew();
  stored.write(chosen.value);
}

export function applyTheme(): void {
  prefersDark.addEventListener("change", () => (system.value = systemTheme()));
  effect(() => {
    document.documentElement.dataset.theme = theme.value;
  });
}
