import { expect } from "@playwright/test";
import { HAS_CORPUS, problems } from "./corpus";
import { test } from "./playground";

const SLOWEST_LISTED = 5;

test("every scheme of the corpus gets its verdict, with checked evidence", async ({
  playground,
  page,
}) => {
  test.skip(!HAS_CORPUS, "there is no ../shared/corpus");
  test.setTimeout(15 * 60_000);
  const rows = problems(/\.(hrs|hors)$/);
  expect(rows.length).toBeGreaterThan(0);
  await page.getByLabel("Time limit").selectOption("10 s");

  const timings: { file: string; seconds: number }[] = [];
  for (const { file, expected, contents } of rows) {
    const { verdict, status, seconds } = await playground.decide(contents, file);
    expect.soft(verdict, `${file}: ${status}`).toBe(expected);
    if (expected === "error") continue;
    expect.soft(await page.locator(".confirmed").count(), `${file}: evidence`).toBe(1);
    timings.push({ file, seconds });
  }

  console.log(`Ran ${rows.length} schemes in wasm. The slowest to be decided:`);
  for (const { file, seconds } of timings
    .sort((a, b) => b.seconds - a.seconds)
    .slice(0, SLOWEST_LISTED)) {
    console.log(`  ${seconds.toFixed(2)} s  ${file}`);
  }
});
