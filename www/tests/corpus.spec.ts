import { expect } from "@playwright/test";
import { existsSync, readFileSync } from "node:fs";
import { test } from "./playground";

const CORPUS = new URL("../../../shared/corpus/", import.meta.url);
const TABLE = new URL("expected.tsv", CORPUS);
const SLOWEST_LISTED = 5;

test("every scheme of the corpus gets its verdict, with checked evidence", async ({
  playground,
  page,
}) => {
  test.skip(!existsSync(TABLE), "there is no ../shared/corpus");
  test.setTimeout(15 * 60_000);
  const rows = readFileSync(TABLE, "utf8")
    .split("\n")
    .map((line) => line.split("\t"))
    .filter(([file]) => /\.(hrs|hors)$/.test(file ?? ""));
  expect(rows.length).toBeGreaterThan(0);
  await page.getByLabel("Time limit").selectOption("10 s");

  const timings: { file: string; seconds: number }[] = [];
  for (const [file = "", expected] of rows) {
    await playground.open(readFileSync(new URL(file, CORPUS)), file.replaceAll("/", " "));
    await page.locator('.result[data-busy="false"]').waitFor();
    const status = await playground.status.innerText();
    expect.soft(status.split("\n")[0]?.toLowerCase(), `${file}: ${status}`).toBe(expected);
    if (expected === "error") continue;
    expect.soft(await page.locator(".confirmed").count(), `${file}: evidence`).toBe(1);
    const [, amount, unit] = /([\d.]+) (m?s) by/.exec(status) ?? [];
    timings.push({ file, seconds: Number(amount ?? 0) / (unit === "ms" ? 1000 : 1) });
  }

  console.log(`Ran ${rows.length} schemes in wasm. The slowest to be decided:`);
  for (const { file, seconds } of timings
    .sort((a, b) => b.seconds - a.seconds)
    .slice(0, SLOWEST_LISTED)) {
    console.log(`  ${seconds.toFixed(2)} s  ${file}`);
  }
});
