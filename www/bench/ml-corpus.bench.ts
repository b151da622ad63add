// Every program over integers of the corpus, in one page on a plain static host.

import { expect } from "@playwright/test";
import { HAS_CORPUS, problems } from "../tests/corpus";
import { test } from "../tests/playground";
import { staticHost } from "../tests/static-host";
import { printRow } from "./timing";

const SLOWEST_LISTED = 5;

test("the programs of mochi and popl2013, with 30 s each", async ({ unvisited, page }) => {
  test.skip(!HAS_CORPUS, "there is no ../shared/corpus");
  test.setTimeout(0);
  const host = await staticHost();
  await unvisited.visit(host.url);
  await page.getByLabel("Time limit").selectOption("30 s");

  const rows: { file: string; group: string; isMet: boolean; seconds: number }[] = [];
  for (const { file, expected, contents } of problems(/^(mochi|popl2013)\/.*\.ml$/)) {
    const { verdict, status, seconds } = await unvisited.decide(contents, file);
    if (verdict !== expected) console.log(`${file}, expected ${expected}: ${status}`);
    expect.soft([expected, "unknown"], `${file}: ${status}`).toContain(verdict);
    if (verdict === expected) expect.soft(status, file).toContain("Independently checked");
    const group = `${file.slice(0, file.indexOf("/"))}, ${expected}`;
    rows.push({ file, group, isMet: verdict === expected, seconds });
  }
  host.close();

  expect(rows.length).toBeGreaterThan(0);
  for (const group of new Set(rows.map((row) => row.group))) {
    const all = rows.filter((row) => row.group === group);
    printRow(group, `${all.filter(({ isMet }) => isMet).length} of ${all.length}`);
  }
  const slowest = rows.filter(({ isMet }) => isMet).sort((a, b) => b.seconds - a.seconds);
  for (const { file, seconds } of slowest.slice(0, SLOWEST_LISTED))
    printRow(file, `${seconds.toFixed(1)} s`);
});
