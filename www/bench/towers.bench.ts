// The largest schemes of `cargo bench --bench scale`, which writes them.

import { expect } from "@playwright/test";
import { existsSync, readFileSync } from "node:fs";
import { test } from "../tests/playground";
import { printRow } from "./timing";

const FOLDER = new URL("../../target/tmp/towers/", import.meta.url);

for (const name of ["exp2-100000.hrs", "exp3-100000.hrs", "exp4-100000.hrs"]) {
  test(name, async ({ playground, page }) => {
    const file = new URL(name, FOLDER);
    test.skip(!existsSync(file), "run `cargo bench --bench scale` first");
    await page.getByLabel("Time limit").selectOption("None");
    const { verdict, status, seconds } = await playground.decide(readFileSync(file), name);
    expect(verdict, status).toBe("holds");
    await expect(page.locator(".confirmed")).toHaveCount(1);
    printRow(name, `${seconds.toFixed(1)} s`);
  });
}
