// An evaluator's walk: recompute two papers, export, and follow a row to its evidence. It needs no Z3.

import { expect, type Locator, type Page } from "@playwright/test";
import { Playground } from "../playground";

export function rowOf(page: Page, name: string): Locator {
  return page.getByRole("row").filter({ has: page.getByRole("rowheader", { name, exact: true }) });
}

async function runPaper(page: Page, paper: string): Promise<void> {
  const card = page.getByRole("navigation", { name: "Papers" }).getByRole("link", { name: paper });
  await card.click();
  await expect(card).toHaveAttribute("aria-current", "true");
  await page.getByRole("button", { name: "Run this paper" }).click();
}

export async function walkAsEvaluator(page: Page, url: string): Promise<void> {
  const playground = new Playground(page);
  await page.goto(url);
  await page.getByRole("link", { name: "Reproduce" }).click();
  await expect(rowOf(page, "fileocamlc")).toContainText(/1680.*718.*no input/);
  await expect(rowOf(page, "g41")).toContainText("not run");

  await runPaper(page, "Classifiers");
  await expect(playground.status).toHaveText("Finished: 21 agree");
  await expect(rowOf(page, "Section 2, a sum")).toContainText(/agrees.*1 \+ 2.*a derivation of/);
  await runPaper(page, "Generators");
  await expect(playground.status).toHaveText("Finished: 26 agree");
  const fake = rowOf(page, "genpower_fake");
  await expect(fake).toContainText(/No.*agrees.*C: violated/);

  const plot = page.getByRole("img", { name: /^Closedness and typing/ });
  await expect(plot).toHaveJSProperty("naturalWidth", 560);
  await expect(plot).toHaveAttribute("src", /(circle.*){15}/);
  const browser = await page.evaluate(() => navigator.userAgent);
  expect(await playground.download("Export as SVG")).toContain(browser);
  const json = JSON.parse(await playground.download("Export as JSON")) as Record<string, unknown>;
  expect(json).toMatchObject({ schema: 1, summary: "47 rows: 47 agree" });
  expect([json.version, json.machine].join(" ")).toMatch(/^\d+\.\d+\.\d+ Mozilla/);
  const csv = (await playground.download("Export as CSV")).trim().split("\r\n");
  expect([csv.length, csv.at(-1)?.includes(browser)]).toEqual([48, true]);
  expect(await playground.download("Export as LaTeX")).toContain("genpower\\_fake & 2 & No &");

  const certificate = await playground.download(fake.getByRole("button", { name: "Certificate" }));
  await fake.getByRole("button", { name: "Open" }).click();
  await expect(playground.verdict).toHaveText("Violated");
  await expect(page.getByLabel("Candidate types")).toHaveValue("int -> int");
  await playground.choose("Check a certificate", "fake.cert", certificate);
  await expect(playground.verdict).toHaveText("Valid certificate: violated");
  await page.goBack();
  await expect(fake).toContainText("agrees");
}
