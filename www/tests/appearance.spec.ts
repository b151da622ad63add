import { AxeBuilder } from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { problem, test, type Playground } from "./playground";

/** Calls `inspect` in each of the page's views. */
async function tour(
  playground: Playground,
  inspect: (part?: string) => Promise<void>,
): Promise<void> {
  await inspect();
  for (const title of ["A counterexample", "An alternating automaton", "A fault far down"]) {
    await playground.pick(title);
    await expect(playground.verdict).toHaveText("Violated");
    await inspect();
  }
  await playground.pick("Data and case");
  for (const view of ["Stepper", "Traversal", "Proof", "Tree", "Automaton"] as const) {
    await playground.show(view);
    await expect(playground.page.getByRole("listbox").first()).toBeVisible();
    if (view === "Stepper") {
      await playground.page.keyboard.press("u");
      await expect(playground.narration).toContainText("CloseVar");
    }
    await inspect(".stage");
  }
  await playground.pick("An integer among the floats", "Code generators");
  await expect(playground.verdict).toHaveText("Violated");
  await inspect();
  await playground.button("Run with these arguments").click();
  await expect(playground.status).toContainText("ill typed");
  await inspect(".stage");
  await playground.show("Pipeline");
  await expect(playground.editor("Gensym program")).toBeVisible();
  await inspect(".stage");
  await playground.pick("Moving an assertion too far", "Staged programs");
  await playground.show("Stepper");
  await playground.button("To the escape").click();
  await expect(playground.narration).toContainText("Scope extrusion");
  await inspect("main");
  await playground.show("Compare");
  await expect(playground.page.locator(".judge .status")).toHaveCount(2);
  await inspect(".stage");
  await playground.pick("A file left open", "ML programs");
  await playground.show("Stepper");
  await playground.button("To the end").click();
  await expect(playground.narration).toContainText("the assertion fails");
  await inspect(".stage");
  await playground.show("Rounds");
  await expect(playground.position).toContainText("Round 0");
  await inspect(".stage");
  await playground.show("Result");
  await playground.open(
    problem(`S -> ${"Long".repeat(30)}.`, "q a -> ."),
    `${"long".repeat(30)}.hrs`,
  );
  await expect(playground.verdict).toHaveText("Error");
  await inspect();
  for (const dialog of ["Examples", "Help"]) {
    await playground.button(dialog).click();
    await inspect();
    await playground.page.keyboard.press("Escape");
  }
}

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds no fault in the ${colorScheme} theme`, async ({ playground, page }) => {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator("html")).toHaveCSS("color-scheme", colorScheme);
    await tour(playground, async (part = "html") => {
      // The other mode opens a second page for each analysis, which only frames need.
      const axe = new AxeBuilder({ page }).setLegacyMode();
      const { violations } = await axe.include(part).analyze();
      expect(
        violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
      ).toEqual([]);
    });
  });
}

test("nothing overflows at 390 px", async ({ playground, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await tour(playground, async () => {
    const overflows = await page
      .locator("html, .result, .stage, dialog[open]")
      .evaluateAll((boxes) => boxes.map((box) => box.scrollWidth - box.clientWidth));
    expect(Math.max(...overflows)).toBe(0);
  });
});

test("the chosen theme outlasts a reload", async ({ playground, page }) => {
  await playground.button("Switch to the dark theme").click();
  await page.reload();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
});

test("Tab leads through both editors to Check", async ({ playground, page }) => {
  await playground.editor("Scheme").press("Tab");
  await expect(playground.editor("Automaton")).toBeFocused();
  await page.keyboard.press("Tab");
  await expect(playground.button("Check")).toBeFocused();
});

test("on a phone, a check brings its verdict into view, and a step its source", async ({
  playground,
  page,
}) => {
  await page.setViewportSize({ width: 390, height: 700 });
  await playground.editor("Scheme").press("ControlOrMeta+Enter");
  await expect(playground.verdict).toBeInViewport();

  await playground.show("Stepper");
  await playground.button("A step forward").click();
  await expect(page.locator(".source-line mark")).toHaveText("Grow end");
  await expect(page.locator(".source-line")).toBeInViewport();
  await expect(playground.narration).toBeInViewport();
});

test("the tabs are worked by the keyboard", async ({ playground, page }) => {
  await page.getByRole("tab", { name: "Result" }).press("ArrowRight");
  await page.keyboard.press("Enter");
  await expect(playground.position).toContainText("Step 0");
  await page.keyboard.press("ArrowRight");
  await expect(playground.position).toContainText("Step 1");
});
