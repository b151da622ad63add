// A user's program. It is compiled against the installed package, and given files with their verdicts.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { certify, check, type Report, type Verdict } from "horseplay";

const ENDLESS = `%BEGING S -> F leaf. F x -> fork x (F (twig x)). %ENDG
  %BEGINA q0 fork -> q1 q0. q1 twig -> q1. q1 leaf -> . %ENDA`;

const samples = JSON.parse(process.argv[2] ?? "") as [string, Verdict][];
await Promise.all(
  samples.map(async ([name, verdict]) => {
    const file = await readFile(name);
    const report: Report = await check(file, { name, certificate: true });
    assert.equal(report.verdict, verdict, `${name}: ${report.summary}`);
    if (verdict === "unknown") return assert.match(report.summary, /`z3-solver` is not installed/);
    const certification = await certify(file, report.certificate ?? "", { name });
    assert.deepEqual([certification.valid, certification.verdict], [true, verdict]);
  }),
);

assert.equal((await check(Buffer.from(`\uFEFF${ENDLESS}`, "utf16le"))).verdict, "holds");
assert.equal(
  (await check("let main n =", { language: "program" })).diagnostics[0]?.severity,
  "error",
);
assert.equal((await certify(ENDLESS, "{}")).valid, false);
assert.equal((await check(ENDLESS, { engine: "evaluation", timeout: 0.05 })).reason, "time");

const signal = AbortSignal.timeout(50);
const aborted = check(ENDLESS, { engine: "evaluation", timeout: Infinity, signal });
const next = check(ENDLESS);
await assert.rejects(aborted, { name: "TimeoutError" });
assert.equal((await next).verdict, "holds");

// @ts-expect-error There is no such engine.
await assert.rejects(check(ENDLESS, { engine: "steam" }), /"engine" must be one of auto, /);
// @ts-expect-error There is no such option.
await assert.rejects(check(ENDLESS, { seconds: 1 }), /no option "seconds"/);
// @ts-expect-error A number is no source.
await assert.rejects(check(7), TypeError);

console.log(`Checked ${samples.length} files.`);
