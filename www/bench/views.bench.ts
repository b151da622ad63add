// The views at scale. This prints times and judges none; it fails only if an input is too small.

import { expect } from "@playwright/test";
import { oneLargeRule, test } from "../tests/playground";
import { doubling, manyRules } from "./inputs";
import { printRow, spread, timeFollowing, timeFrames, timeSteps } from "./timing";

const STEPS = 100_000;
const PRESSES = 100;
const JUDGEMENTS = 10_000;
const FRAMES = 120;

const RUNS = [
  { name: "10,001 rules", text: manyRules(10_001), revisitAvoidance: true },
  { name: "One long traversal", text: doubling(4), revisitAvoidance: false },
];

for (const { name, text, revisitAvoidance } of RUNS) {
  test(`stepping: ${name}`, async ({ playground, page }) => {
    await playground.open(text);
    await expect(playground.verdict).toHaveText("Holds");
    await playground.show("Stepper");
    await playground.button("Optimisations").click();
    await page.getByLabel("Revisit avoidance").setChecked(revisitAvoidance);
    await page.keyboard.press("Escape");
    await playground.button("To the end").click();
    const scrubber = page.getByRole("slider");
    await expect.poll(async () => Number(await scrubber.inputValue())).toBeGreaterThan(STEPS);

    for (const view of ["Stepper", "Traversal"] as const) {
      await playground.show(view);
      await scrubber.fill(String(STEPS - PRESSES));
      await expect(playground.position).toContainText((STEPS - PRESSES).toLocaleString("en"));
      printRow(name, view, "Forward", ...spread(await timeSteps(page, "ArrowRight", PRESSES)));
      printRow(name, view, "Back", ...spread(await timeSteps(page, "ArrowLeft", PRESSES)));
    }
    await playground.show("Stepper");
    const following = await timeFollowing(page, "ArrowRight", PRESSES);
    printRow(name, "Stepper and editor", "Forward", ...spread(following));
  });
}

test("a large derivation", async ({ playground }) => {
  await playground.prove(oneLargeRule(JUDGEMENTS / 4 + 1));
  const figure = playground.figure("Derivation of goal 0");
  await playground.button("Unfold all").click();
  const more = figure.getByRole("button", { name: "show more" });
  await expect(more).toBeVisible();
  while (await more.isVisible()) {
    const said = await more.innerText();
    await more.click();
    await expect(figure).not.toContainText(said);
  }
  const latex = await playground.download("Export as LaTeX");
  const judgements = latex.split("\\RightLabel").length - 1;
  expect(judgements).toBeGreaterThanOrEqual(JUDGEMENTS);

  const surface = figure.getByRole("listbox");
  const time = async (what: string, gesture: { drag: number } | { wheel: number }) => {
    const times = await timeFrames(surface, { frames: FRAMES, ...gesture });
    printRow(`${judgements.toLocaleString("en")} judgements`, what, ...spread(times));
  };
  await time("Panning at reading size", { drag: 40 });
  await time("Zooming out to the whole", { wheel: 40 });
  await surface.press("a");
  await time("Panning the whole", { drag: 3 });
  await time("Zooming in from the whole", { wheel: -40 });
});
