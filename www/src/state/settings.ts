import { signal } from "@preact/signals";
import type { Engine } from "../core/generated/Engine";

export const ENGINES: Record<Engine, string> = {
  auto: "Automatic",
  saturation: "Saturation",
  evaluation: "Evaluation",
  traversal: "Traversal",
};

/** In seconds; null is no limit. */
export const TIME_LIMITS = [1, 10, 60, 600, null];

export const engine = signal<Engine>("auto");
export const timeLimit = signal<number | null>(10);
