import { expect } from "@playwright/test";
import { fileURLToPath } from "node:url";
import { test } from "../tests/playground";

const PICTURE = fileURLToPath(new URL("../../docs/screenshot.png", import.meta.url));

test("the README's picture", async ({ playground, page }) => {
  await playground.pick("A counterexample");
  await expect(playground.verdict).toHaveText("Violated");
  await playground.figure("Counterexample").locator(".stuck").click();
  await expect(playground.lit).toBeVisible();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: PICTURE, animations: "disabled" });
});
