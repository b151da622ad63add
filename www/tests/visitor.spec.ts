import { expect } from "@playwright/test";
import { PHONE } from "./inspect";
import { test } from "./playground";

test("by keyboard and screen reader: skips, titles, focus that returns, and the whole tour", async ({
  playground,
  page,
}) => {
  await expect(page).toHaveTitle("A first tree · Horseplay");
  await page.keyboard.press("Tab");
  await expect(playground.button("Skip to the editor")).toBeInViewport();
  await page.keyboard.press("Enter");
  await expect(playground.editor("Scheme")).toBeFocused();
  await page.keyboard.insertText("/* mine */");

  // Tab leads through both editors to Check, even past a list of completions.
  await page.keyboard.press("Control+Space");
  await expect(page.getByRole("listbox", { name: "Completions" })).toBeVisible();
  const onTheWay = [playground.button("Syntax").last(), playground.editor("Automaton")];
  for (const next of [...onTheWay, playground.button("Check")]) {
    await page.keyboard.press("Tab");
    await expect(next).toBeFocused();
  }

  await playground.button("Examples").press("Enter");
  await page.keyboard.type("no such thing at all qq");
  await expect(page.getByRole("dialog")).toContainText("0 of");
  await page.getByLabel("Find an example").fill("LOCK");
  await playground.button("Boolean programs").press("Enter");
  await expect(page.getByRole("dialog").getByRole("heading", { level: 3 })).toHaveText([
    "Boolean programs",
  ]);
  await page.keyboard.press("Escape");
  await expect(playground.button("Examples")).toBeFocused();

  // A verdict is spoken even while another view is open.
  await playground.show("Tree");
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(page.locator(".announcements")).toContainText("Holds.");

  await playground.button("Help").press("Enter");
  await playground.button("Start the tour").press("Enter");
  const tour = page.getByRole("dialog", { name: "Tour" });
  for (let stop = 1; stop <= 7; stop++) {
    await expect(tour).toContainText(`Step ${stop} of 7`);
    const target = (await tour.locator("style").textContent())?.split("{")[0] ?? "";
    await expect(page.locator(target).first()).toBeInViewport();
    await page.keyboard.press("Enter");
  }
  await expect(playground.button("Help")).toBeFocused();
  await expect(playground.editor("Scheme")).toContainText("/* mine */");

  await page.getByRole("link", { name: "Reproduce" }).press("Enter");
  await expect(page).toHaveTitle(/^Reproduce/);
  await page.goBack();
  await expect(playground.editor("Scheme")).toContainText("/* mine */");
});

test.describe("on a phone", () => {
  test.use({ viewport: { ...PHONE, height: 700 }, hasTouch: true, isMobile: true });

  test("a check brings its verdict into view, a step its source, and files are at hand", async ({
    playground,
    page,
  }) => {
    await playground.button("Check").tap();
    await expect(playground.verdict).toBeInViewport();

    await page.getByRole("tab", { name: "Stepper" }).tap();
    await playground.button("A step forward").tap();
    await expect(page.locator(".source-line mark")).toHaveText("Grow end");
    await expect(page.locator(".source-line")).toBeInViewport();
    await expect(playground.narration).toBeInViewport();

    await playground.button("Documents").tap();
    expect(await playground.download("Download A first tree")).toContain("Grow end");
    await expect(playground.button("Open a file")).toBeVisible();
  });
});
