// The module in Chromium beside native HorSat2, on the corpus files tagged `timed`.

import { expect } from "@playwright/test";
import { spawnSync } from "node:child_process";
import { HAS_CORPUS, problems } from "../tests/corpus";
import { test, type Playground } from "../tests/playground";
import { printRow } from "./timing";

const ROUNDS = 5;
const PATIENCE_MILLISECONDS = 5000;
const MEAN_SPEEDUP = 4;
const HORSAT2 = process.env.HORSAT2 ?? "";

function median(times: readonly number[]): number {
  return times.toSorted((a, b) => a - b)[times.length >> 1] ?? NaN;
}

function timeHorsat2(flags: readonly string[], input: Buffer): number {
  const started = performance.now();
  const { stdout } = spawnSync(HORSAT2, flags, { input, timeout: PATIENCE_MILLISECONDS });
  return stdout.includes("The property is") ? performance.now() - started : Infinity;
}

/** The worker's own milliseconds for a check, with evidence. */
async function timeModule(
  playground: Playground,
  name: string,
  contents: Buffer,
  expected: string,
) {
  const { verdict, seconds } = await playground.decide(contents, name);
  expect(verdict).toBe(expected);
  return seconds * 1000;
}

test("the module beside HorSat2", async ({ unvisited }) => {
  test.skip(!HAS_CORPUS || !HORSAT2, "it needs the corpus, and HORSAT2 to name the other program");
  const speedups = { first: 1, later: 1 };
  const rows = problems(/\.hrs$/).filter(({ tags }) => tags.includes("timed"));
  for (const { file, expected, contents } of rows) {
    const [plain, merging] = [["-noce"], ["-noce", "-merge"]] as const;
    const mode = timeHorsat2(plain, contents) < timeHorsat2(merging, contents) ? plain : merging;
    // A new page has a new module, whose code the browser has yet to optimise.
    await unvisited.page.evaluate(() => localStorage.clear()).catch(() => undefined);
    await unvisited.visit();
    const first = await timeModule(unvisited, file, contents, expected);
    const [theirs, ours]: [number[], number[]] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      theirs.push(timeHorsat2(mode, contents));
      ours.push(await timeModule(unvisited, `${round} ${file}`, contents, expected));
    }
    const [native, later] = [median(theirs), median(ours)];
    speedups.first *= (native / first) ** (1 / rows.length);
    speedups.later *= (native / later) ** (1 / rows.length);
    const cells = (time: number) => [`${time.toFixed(1)} ms`, (native / time).toFixed(1)];
    printRow(file.replace(/.*\//, ""), `${native.toFixed(1)} ms`, ...cells(first), ...cells(later));
  }
  const [first, later] = [speedups.first, speedups.later].map((mean) => `**${mean.toFixed(1)}**`);
  printRow("**Geometric mean**", "", "", first ?? "", "", later ?? "");
  expect(speedups.later).toBeGreaterThanOrEqual(MEAN_SPEEDUP);
});
