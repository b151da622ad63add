// The six generators of Table 1, with inferred candidates and with as many as the table has.

import { expect } from "@playwright/test";
import { readFileSync } from "node:fs";
import { test } from "../tests/playground";
import { printRow, spread, timeChecks } from "./timing";

const CHECKS = 20;

function read(path: string): string {
  return readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
}

interface Row {
  input: string;
  paper: string[];
  method: { candidates: string };
}

const PAPER = JSON.parse(read("examples/papers/generators.json")) as { tables: [{ rows: Row[] }] };
const TABLE = PAPER.tables[0].rows.map(({ input, paper: [count], method }) => [
  input.replace("generators/", ""),
  count,
  method.candidates,
]);
const FILES = [...new Set(TABLE.map(([file = ""]) => file))];

for (const file of FILES) {
  const text = read(`examples/generators/${file}`);
  const expected = new RegExp(`^${/expect: (\w+)/.exec(text)?.[1] ?? file}$`, "i");
  const rows = [[file, "inferred", ""], ...TABLE.filter(([name]) => name === file)];

  for (const [, count = "", candidates = ""] of rows) {
    test(`${file}, ${count} candidates`, async ({ playground, page }) => {
      await playground.open(candidates ? `candidates ${candidates};;\n${text}` : text, file);
      await expect(playground.verdict).toHaveText(expected);
      // Each test has a new page, so this check has also paid for compiling the code that it ran.
      const first = await page.locator(".figures").innerText();
      const times = await timeChecks(playground.button("Check"), CHECKS);
      await expect(playground.verdict).toHaveText(expected);
      printRow(file, count, first, ...spread(times));
    });
  }
}
