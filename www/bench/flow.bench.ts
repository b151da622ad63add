// The widest Flow programs of the corpus, in a browser that gives a module only 256 MB.

import { expect } from "@playwright/test";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { launchOptions } from "../tests/browser";
import { test } from "../tests/playground";
import { printRow, spread, timeChecks } from "./timing";

const CHECKS = 10;
const PAGES_IN_256_MB = 4096;
const CORPUS =
  process.env.HORSEPLAY_CORPUS ?? fileURLToPath(new URL("../../../shared/corpus", import.meta.url));

test.use({ launchOptions: launchOptions(`--js-flags=--wasm-max-mem-pages=${PAGES_IN_256_MB}`) });

for (const file of ["flow15.bool", "flow16.bool", "flow17.bool"]) {
  test(file, async ({ playground, page }) => {
    const path = `${CORPUS}/hiboch/${file}`;
    test.skip(!existsSync(path), "the corpus is not there");
    await playground.open(readFileSync(path), file);
    await expect(playground.verdict).toHaveText("Holds");
    // Each test has a new page, so this check has also paid for compiling the code that it ran.
    const first = await page.locator(".figures").innerText();
    const times = await timeChecks(playground.button("Check"), CHECKS);
    await expect(playground.verdict).toHaveText("Holds");
    printRow(file, first, ...spread(times));
  });
}
