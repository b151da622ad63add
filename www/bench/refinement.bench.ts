// Figures 1 to 3 of the refinement paper, and the loading of Z3, on a plain static host.

import { expect, type Page } from "@playwright/test";
import { readFileSync } from "node:fs";
import { test } from "../tests/playground";
import { staticHost } from "../tests/static-host";
import { printRow, spread, timeChecks } from "./timing";

const FIGURES = ["01-number-first.ml", "02-function-first.ml", "04-only-functions.ml"];
const CHECKS = 20;
const TARGET_MILLISECONDS = 2000;

/** From now on, marks in the page's timeline each time that the progress bar comes or goes. */
function markLoading(page: Page): Promise<void> {
  return page.evaluate(() => {
    let wasLoading = false;
    new MutationObserver(() => {
      const isLoading = document.querySelector('progress[aria-label="Fetching Z3"]') !== null;
      if (isLoading !== wasLoading) performance.mark("z3");
      wasLoading = isLoading;
    }).observe(document.body, { subtree: true, childList: true });
  });
}

async function lastLoading(page: Page): Promise<string> {
  const [start = NaN, end = NaN] = await page.evaluate(() =>
    performance
      .getEntriesByName("z3")
      .slice(-2)
      .map((mark) => mark.startTime),
  );
  return `${(end - start).toFixed(0)} ms`;
}

for (const file of FIGURES) {
  test(file, async ({ unvisited: playground, page }) => {
    const host = await staticHost();
    await playground.visit(host.url);
    await markLoading(page);
    const text = readFileSync(new URL(`../../examples/integers/${file}`, import.meta.url));
    const first = await playground.decide(text, file);
    expect(first.verdict).toBe("holds");
    const loading = await lastLoading(page);
    const times = await timeChecks(playground.button("Check"), CHECKS);
    await expect(playground.verdict).toHaveText("Holds");

    // The second press ends the first one's worker.
    await playground.button("Check").evaluate((check: HTMLElement) => {
      check.click();
      check.click();
    });
    await expect(playground.verdict).toHaveText("Holds");
    const again = await lastLoading(page);
    host.close();
    printRow(file, loading, again, `${(first.seconds * 1000).toFixed(0)} ms`, ...spread(times));
    expect(Math.max(first.seconds * 1000, ...times)).toBeLessThan(TARGET_MILLISECONDS);
  });
}
