// Type checking of large staged programs, evidence check included.

import { expect } from "@playwright/test";
import { test } from "../tests/playground";
import { chain, helpers } from "./staged-inputs";
import { printRow, spread, timeChecks } from "./timing";

const CHECKS = 20;

for (const [shape, program] of Object.entries({ Helpers: helpers, Chain: chain })) {
  for (const lines of [2_000, 20_000]) {
    test(`${shape}, ${lines} lines`, async ({ playground, page }) => {
      await playground.open(program(lines), "large.nj");
      await expect(playground.verdict).toHaveText("Holds");
      // Each test has a new page, so this check has also paid for compiling the code that it ran.
      const first = await page.locator(".figures").innerText();
      const judgements = Number(/\d+/.exec(await page.locator(".confirmed").innerText())?.[0]);
      const times = await timeChecks(playground.button("Check"), CHECKS);
      await expect(playground.verdict).toHaveText("Holds");
      printRow(
        shape,
        ...[lines, judgements].map((size) => size.toLocaleString("en")),
        first,
        ...spread(times),
      );
    });
  }
}
