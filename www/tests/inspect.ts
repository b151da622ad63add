import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";

export const PHONE = { width: 390, height: 844 };

/** All that colours or the width can change. */
const RULES_OF_LOOKS = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"];
const BOXES = "html, .result, .stage, .masthead, .tour, dialog[open]";

async function violations(page: Page, part: string, rules?: string[]): Promise<string[]> {
  // Loading axe again would take longer than most analyses.
  const axeSource = (await page.evaluate(() => "axe" in window)) ? ";" : undefined;
  // The other mode opens a second page for each analysis, which only frames need.
  const axe = new AxeBuilder({ page, axeSource }).setLegacyMode().include(part);
  axe.options({ resultTypes: ["violations"] });
  const found = await (rules ? axe.withRules(rules) : axe).analyze();
  return found.violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

/** Has axe look at a part of the page, light and wide and then dark on a phone, where nothing may overflow. */
export async function inspect(page: Page, part = "html"): Promise<void> {
  const wide = page.viewportSize() ?? PHONE;
  const become = async (colorScheme: "light" | "dark", size: typeof PHONE) => {
    await Promise.all([page.emulateMedia({ colorScheme }), page.setViewportSize(size)]);
    await page.locator(`html[data-theme="${colorScheme}"]`).waitFor();
  };
  expect(await violations(page, part)).toEqual([]);
  await become("dark", PHONE);
  expect(await violations(page, part, RULES_OF_LOOKS)).toEqual([]);
  const overflowing = () =>
    page
      .locator(BOXES)
      .evaluateAll((boxes: HTMLElement[]) =>
        boxes.filter((it) => it.scrollWidth > it.clientWidth).map((it) => it.className),
      );
  await expect.poll(overflowing).toEqual([]);
  await become("light", wide);
}
