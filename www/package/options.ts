// A caller without types can pass anything, and the worker takes only well-formed requests.

import type { CheckOptions, Engine, Language, Property, Source } from "./types";

type Rule = readonly [wanted: string, fits: (value: unknown) => boolean];

const ofType = (type: string): Rule => [`a ${type}`, (value) => typeof value === type];

function oneOf<Name extends string>(names: Record<Name, 0>): Rule {
  const all: unknown[] = Object.keys(names);
  return [`one of ${all.join(", ")}`, (value) => all.includes(value)];
}

function isZ3Location(value: unknown): boolean {
  const { script, module } = Object(value) as Record<string, unknown>;
  return [script, module].every((it) => typeof it === "string" || it instanceof URL);
}

const RULES: Record<keyof CheckOptions, Rule> = {
  language: oneOf<Language>({ scheme: 0, generator: 0, staged: 0, boolean: 0, program: 0 }),
  name: ofType("string"),
  timeout: ["a number of seconds above 0", (value) => typeof value === "number" && value > 0],
  signal: ["an AbortSignal", (value) => value instanceof AbortSignal],
  z3: ["the locations of a script and a module", isZ3Location],
  engine: oneOf<Engine>({
    auto: 0,
    saturation: 0,
    evaluation: 0,
    traversal: 0,
    direct: 0,
    indirect: 0,
    refinement: 0,
  }),
  property: oneOf<Property>({ closed: 0, typed: 0, automaton: 0 }),
  candidates: ofType("string"),
  extraParameters: ofType("boolean"),
  certificate: ofType("boolean"),
};

export function validate(options: CheckOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) throw new TypeError(`There is no option "${name}".`);
    const [wanted, fits] = RULES[name as keyof CheckOptions];
    if (value !== undefined && !fits(value))
      throw new TypeError(`The option "${name}" must be ${wanted}.`);
  }
}

export function bytesOf(source: Source): Uint8Array {
  if (typeof source === "string") return new TextEncoder().encode(source);
  // A copy, since the call may wait its turn, and a Node buffer may be a part of a larger one.
  if (ArrayBuffer.isView(source)) return new Uint8Array(source);
  throw new TypeError("A source must be a string or a Uint8Array.");
}
