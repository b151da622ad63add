import { AxeBuilder } from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { problem, test, type Playground } from "./playground";

/** Calls `inspect` in each of the page's views. */
async function tour(playground: Playground, inspect: () => Promise<void>): Promise<void> {
  await inspect();
  for (const title of ["A counterexample", "An alternating automaton", "A fault far down"]) {
    await playground.pick(title);
    await expect(playground.verdict).toHaveText("Violated");
    await inspect();
  }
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
    await tour(playground, async () => {
      const { violations } = await new AxeBuilder({ page }).analyze();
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
      .locator("html, .result, dialog[open]")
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
