// Every view and dialog of the playground, under `inspect`. Those that need Z3 are inspected in
// refinement.spec.ts, which has it loaded.

import { expect } from "@playwright/test";
import { inspect } from "./inspect";
import { problem, test, type Playground, type View } from "./playground";

/** Opens each view, waits for what it must show, and inspects it. */
async function inspectViews(playground: Playground, views: Partial<Record<View, string>>) {
  for (const [view, sign] of Object.entries(views)) {
    await playground.show(view as View);
    await expect(playground.page.locator(`.stage ${sign}`).last()).toBeVisible();
    await expect(playground.page.locator(".stage .waiting")).toHaveCount(0);
    await inspect(playground.page, ".stage");
  }
}

const FIGURE = '[role="listbox"]';

test("the views of schemes pass inspection", async ({ playground, page }) => {
  await inspect(page);
  for (const title of ["An alternating automaton", "A fault far down"]) {
    await playground.pick(title);
    await expect(playground.verdict).toHaveText("Violated");
    await inspect(page, ".stage");
  }
  await playground.pick("Data and case");
  await playground.show("Stepper");
  await playground.button("Run until").click();
  await expect(playground.narration).toContainText("CloseVar");
  await inspect(page, ".stage");
  await playground.button("Optimisations").click();
  await inspect(page, "#switches");
  await page.keyboard.press("Escape");
  const figures = { Traversal: FIGURE, Proof: FIGURE, Tree: FIGURE, Automaton: FIGURE };
  await inspectViews(playground, figures);
});

test("the views of programs pass inspection", async ({ playground, page }) => {
  await playground.pick("An integer among the floats", "Code generators");
  await expect(playground.verdict).toHaveText("Violated");
  await inspect(page, "main");
  await playground.button("Run with these arguments").click();
  await inspectViews(playground, { Run: "pre", Pipeline: ".cm-content" });

  await playground.pick("Moving an assertion too far", "Staged programs");
  await playground.show("Stepper");
  await playground.button("To the escape").click();
  await expect(playground.narration).toContainText("Scope extrusion");
  await inspect(page, "main");
  await inspectViews(playground, {
    Result: ".diagnostics",
    Derivation: FIGURE,
    Classifiers: FIGURE,
    Compare: ".judge .status",
  });

  await playground.pick("A function that chooses each time", "Boolean programs");
  await playground.show("Stepper");
  await playground.button("To the end").click();
  await expect(playground.narration).toContainText("Failure");
  await inspect(page, ".stage");
  await inspectViews(playground, {
    Result: ".course",
    Rounds: ".panels",
    Derivation: FIGURE,
    Engines: ".cm-content",
  });
});

test("the dialogs, the tour and the notices pass inspection", async ({ playground, page }) => {
  await playground.append("Scheme", " ");
  const name = `${"long".repeat(30)}.hrs`;
  await playground.open(problem(`S -> ${"Long".repeat(30)}.`, "q a -> ."), name);
  await expect(playground.verdict).toHaveText("Error");
  await playground.editor("Scheme").press("Control+Space");
  await expect(page.getByRole("listbox", { name: "Completions" })).toBeVisible();
  await inspect(page);
  for (const dialog of ["Examples", "Documents", "Share", "Syntax", "Help"]) {
    await playground.button(dialog).first().click();
    // The cards are all alike, and axe takes long over each.
    if (dialog === "Examples") await page.getByLabel("Find an example").fill("lock");
    if (dialog === "Documents") await playground.button("Rename A first tree").click();
    if (dialog === "Share") await expect(playground.button("Copy")).toBeFocused();
    await inspect(page, "dialog");
    await playground.button(dialog === "Help" ? "Start the tour" : "Close").click();
  }
  await inspect(page, ".tour");
});

test("the chosen theme outlasts a reload", async ({ playground, page }) => {
  await playground.button("Switch to the dark theme").click();
  await page.reload();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
});

test("the tabs are worked by the keyboard", async ({ playground, page }) => {
  await page.getByRole("tab", { name: "Result" }).press("ArrowRight");
  await page.keyboard.press("Enter");
  await expect(playground.position).toContainText("Step 0");
  await page.keyboard.press("ArrowRight");
  await expect(playground.position).toContainText("Step 1");
});
