// The decoder of links, without a browser: whatever it is given, it gives a fault or a valid state.

import { expect, test } from "@playwright/test";
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { LANGUAGES } from "../src/languages";
import { decode, MAX_LINKED_BYTES } from "../src/links/codec";
import { decodeSnapshot, encodeSnapshot, type Snapshot } from "../src/links/snapshot";

const STORED = readFileSync(new URL("stored/link-1.txt", import.meta.url), "utf8")
  .trim()
  .replace("#share=", "");

const MEANT: Snapshot = {
  language: "scheme",
  name: "stored.hrs",
  example: null,
  parts: [
    "%BEGING\nS -> F a. /* 🐴 */\nF x -> c x (F (b x)).\n%ENDG",
    "%BEGINA\nq0 c -> q1 q0.\nq1 b -> q1.\nq1 a -> .\n%ENDA\n",
  ],
  question: { property: null, candidates: "" },
  engine: "traversal",
  seconds: 30,
  extraParameters: true,
  optimisations: {
    revisit_avoidance: false,
    canonical_types: true,
    reification_caching: true,
    cut_guided_search: true,
  },
  arguments: [],
  run: null,
  view: "traversal",
  position: 5,
};

const envelope = (contents: string | Buffer) => `1.${deflateSync(contents).toString("base64url")}`;

/** Numbers below a bound, the same in every run. */
function seeded(seed: number): (bound: number) => number {
  return (bound) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * bound);
  };
}

test("a link of version 1 still means what it meant", async () => {
  expect(await decodeSnapshot(STORED)).toEqual({ snapshot: MEANT });
  expect(await decodeSnapshot((await encodeSnapshot(MEANT)) ?? "")).toEqual({ snapshot: MEANT });
});

test("newer links and huge ones are told from damaged ones", async () => {
  expect(await decodeSnapshot(STORED.replace("1.", "2."))).toEqual({ fault: "newer" });
  expect(await decodeSnapshot(envelope('{"version":2}'))).toEqual({ fault: "newer" });
  expect(await decode(envelope(Buffer.alloc(MAX_LINKED_BYTES)))).toHaveProperty("text");
  expect(await decode(envelope(Buffer.alloc(MAX_LINKED_BYTES + 1)))).toEqual({ fault: "large" });
  expect(await encodeSnapshot({ ...MEANT, name: "x".repeat(MAX_LINKED_BYTES) })).toBeNull();
  for (const nonsense of ["", "1", "1.", "0.AAAA", "1.%", envelope(Buffer.from([0xff]))])
    expect(await decodeSnapshot(nonsense), nonsense).toEqual({ fault: "damaged" });
  expect(await decodeSnapshot(envelope("[".repeat(500_000)))).toEqual({ fault: "damaged" });
});

test("a link that is cut or changed is refused, unless it still means the same", async () => {
  const random = seeded(1);
  let refusals = 0;
  for (let round = 0; round < 400; round++) {
    const at = random(STORED.length);
    const character = String.fromCharCode(32 + random(95));
    const [head, tail] = [STORED.slice(0, at), STORED.slice(at + 1)];
    const mutants = [
      head,
      head + tail,
      head + character + tail,
      head + character + STORED.slice(at),
    ];
    const decoded = await decodeSnapshot(mutants[round % mutants.length] ?? "");
    if ("fault" in decoded) refusals++;
    else expect(decoded.snapshot).toEqual(MEANT);
  }
  expect(refusals).toBeGreaterThan(380);
});

const HOSTILE = [
  ..."null true -1 0 1 1.5 1e999 4294967296 [] {} [null] [[]] [1]".split(" "),
  ...["", "__proto__", "constructor", "toString", "generator", "run", "direct"].map(
    (it) => `"${it}"`,
  ),
  '"<img src=x>\\u202e\\u0000\\ud800"',
  '["a\\r\\nb\\ud800"]',
  '["\\r", "\\udc00"]',
  '{"length":2,"toString":1,"__proto__":{"language":"scheme"}}',
  '{"property":"__proto__","candidates":""}',
  '{"property":"typed","candidates":"int"}',
  '{"arguments":["1"],"seed":-1}',
  '{"arguments":["1"],"seed":1}',
];

function isValid(snapshot: Snapshot): boolean {
  const { language, name, parts, engine, view, position, seconds, run, question } = snapshot;
  const { panes, engines, views, extension } = LANGUAGES[language];
  const counts = [position, run?.seed ?? 0];
  return [
    Object.keys(snapshot).sort().join() === Object.keys(MEANT).sort().join(),
    name.endsWith(extension) && !/[\p{Cc}\p{Cs}\u202e]/u.test(name),
    parts.length === panes.length && !parts.some((part) => /[\r\p{Cs}]/u.test(part)),
    engines.includes(engine) && views.includes(view),
    counts.every((count) => count >>> 0 === count),
    seconds === null || seconds >= 1,
    [null, "closed", "typed", "automaton"].includes(question.property),
    Object.values(snapshot.optimisations).every((isOn) => typeof isOn === "boolean"),
    snapshot.arguments.every((value) => value === null || typeof value === "string"),
  ].every(Boolean);
}

test("whatever a whole link holds, it gives a fault or a valid state", async () => {
  const random = seeded(2);
  const generator = { language: "generator", parts: ["1"], engine: "auto", view: "run" };
  const keys = [...Object.keys(MEANT), "version", "__proto__", "madeFrom", "id"];
  const outcomes = { fault: 0, snapshot: 0 };
  for (let round = 0; round < 600; round++) {
    const base = JSON.stringify({ version: 1, ...MEANT, ...(round % 2 === 0 ? generator : {}) });
    // Of two fields with one name, the later counts.
    const changes = Array.from(
      { length: 1 + random(2) },
      () => `,"${keys[random(keys.length)] ?? ""}":${HOSTILE[random(HOSTILE.length)] ?? ""}`,
    );
    const json = `${base.slice(0, -1)}${changes.join("")}}`;
    const decoded = await decodeSnapshot(envelope(json));
    outcomes["fault" in decoded ? "fault" : "snapshot"]++;
    if ("snapshot" in decoded && !isValid(decoded.snapshot)) throw new Error(json);
  }
  expect(Math.min(outcomes.fault, outcomes.snapshot)).toBeGreaterThan(50);
});
