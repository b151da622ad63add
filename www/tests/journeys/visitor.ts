// A first visit, from the first verdict to a link that someone else opens. It needs nothing but the
// page, so it also runs offline and from disk.

import { expect, type Page } from "@playwright/test";
import { Playground } from "../playground";

export async function walkAsVisitor(page: Page, url: string): Promise<void> {
  const playground = new Playground(page);
  await playground.visit(url);

  // The tour is offered, and can be left half way.
  await playground.button("Take the tour").click();
  for (let stop = 1; stop < 4; stop++) await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog", { name: "Tour" })).toContainText("When the property fails");
  await expect(playground.verdict).toHaveText("Violated");
  await page.keyboard.press("Escape");

  // The example is mended, with the help of the reference and of completion.
  await playground.button("Syntax").first().click();
  await expect(page.getByRole("dialog")).toContainText("_fun x y -> t");
  await page.keyboard.press("Escape");
  await playground.editor("Scheme").press("ControlOrMeta+End");
  for (const key of ["ArrowUp", "ArrowUp", "Home", "Shift+End"]) await page.keyboard.press(key);
  await page.keyboard.insertText("Recover -> log (unl");
  await page.getByRole("option", { name: "unlock" }).click();
  await page.keyboard.insertText(" Loop). /* mine */");
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(playground.verdict).toHaveText("Holds");

  await playground.rename("A counterexample", "locks");
  await playground.show("Stepper");
  await expect(playground.position).toContainText("Step 0");
  for (let step = 0; step < 3; step++) await page.keyboard.press("ArrowRight");
  await expect(playground.position).toContainText("Step 3");
  const link = await playground.share();

  // Another language, found in the gallery.
  await playground.button("Examples").click();
  await page.getByLabel("Find an example").fill("peterson");
  await page.getByRole("list", { name: "ML programs" }).getByRole("button").click();
  await playground.show("Result");
  await expect(playground.editor("Program")).toBeVisible();
  await expect(playground.verdict).toHaveText("Holds");

  // The link opens on a new visit, where it was made. From disk it is only a fragment.
  await page.goto("about:blank");
  await page.goto(new URL(link, url).href);
  await expect(playground.position).toContainText("Step 3");
  await playground.append("Scheme", "/* theirs */");

  // The visitor's own document is as it was left, and can go back to the example and forth again.
  await playground.button("Documents").click();
  await expect(playground.documents).toHaveCount(2);
  await playground.documents.last().getByRole("button").first().click();
  const own = await playground.download();
  expect(own).toContain("log (unlock Loop). /* mine */");
  expect(own).not.toContain("theirs");
  await playground.show("Result");
  await playground.button("Reset").click();
  await expect(playground.verdict).toHaveText("Violated");
  await playground.button("Undo reset").click();
  await expect(playground.verdict).toHaveText("Holds");
}
