import { computed, signal } from "@preact/signals";
import type { Engine } from "../core/generated/Engine";
import type { Optimisations } from "../core/generated/Optimisations";
import type { Property } from "../core/generated/Property";
import { language } from "./draft";

export const ENGINES: Record<Engine, string> = {
  auto: "Automatic",
  saturation: "Saturation",
  evaluation: "Evaluation",
  traversal: "Traversal",
  direct: "Direct",
  indirect: "Indirect",
  refinement: "Refinement",
};

export const PROPERTIES: Record<Property, string> = {
  closed: "Closed",
  typed: "Well typed",
  automaton: "Your automaton",
};

/** In seconds; null is no limit. */
export const TIME_LIMITS = [1, 10, 30, 60, 600, null];

export const chosenEngine = signal<Engine>("auto");
/** The chosen engine, if it takes the present language. */
export const engine = computed<Engine>(() =>
  language.value.engines.includes(chosenEngine.value) ? chosenEngine.value : "auto",
);
export const extraParameters = signal(true);
export const timeLimit = signal<number | null>(10);

export const ALL_OPTIMISATIONS: Optimisations = {
  revisit_avoidance: true,
  canonical_types: true,
  reification_caching: true,
  cut_guided_search: true,
};
/** The stepper's switches. */
export const optimisations = signal(ALL_OPTIMISATIONS);
