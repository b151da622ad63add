import { expect } from "@playwright/test";
import { G1, HOLDS, oneLargeRule, problem, test, VIOLATED } from "./playground";

const DERIVATION = /^Derivation of goal/;

test("every kind of certificate is drawn", async ({ playground, page }) => {
  await playground.show("Proof");
  for (const [engine, text, judgement] of [
    ["Saturation", G1, "F : q1 → q0"],
    ["Traversal", G1, "F : q1 → q0"],
    ["Evaluation", HOLDS, "tick"],
    ["Evaluation", VIOLATED, "boom"],
  ] as const) {
    await page.getByLabel("Engine").selectOption(engine);
    await playground.open(text, `${engine}-${text.length}.hrs`);
    await expect(playground.figure("The certificate")).toContainText(engine.toLowerCase());
    await expect(playground.shapes(DERIVATION, judgement).first()).toBeVisible();
  }
  await playground.append("Scheme", " ");
  await expect(playground.figure("No proof yet")).toBeVisible();
});

test("the keyboard selects, folds, and follows a link to another goal", async ({
  playground,
  page,
}) => {
  await playground.prove(G1);
  await playground.figure(DERIVATION).getByRole("listbox").press("ArrowUp");
  await expect(playground.lit).toHaveText("F a");
  await page.keyboard.press("Enter");
  await expect(playground.shapes(DERIVATION, "2 judgements folded")).toBeVisible();
  expect(await playground.download("Export as LaTeX")).toContain("2 judgements folded");

  await playground.shapes(DERIVATION, "folded").click();
  await playground.shapes(DERIVATION, "a : q1").click();
  await page.keyboard.press("ArrowLeft");
  await expect(playground.lit).toHaveText("F");
  await page.keyboard.press("Enter");
  await expect(playground.shapes("Derivation of goal 1", "λx.")).toBeVisible();
});

test("a derivation pans, zooms and enlarges", async ({ playground, page }) => {
  await playground.prove(G1);
  const surface = playground.figure(DERIVATION).getByRole("listbox");
  const conclusion = playground.shapes(DERIVATION, "F a : q0");
  const place = () => conclusion.evaluate((shape) => shape.getBoundingClientRect());
  const first = await place();

  await page.mouse.move(first.x, first.y - 100);
  await page.mouse.down();
  await page.mouse.move(first.x + 50, first.y - 100);
  await page.mouse.up();
  expect((await place()).x).toBeCloseTo(first.x + 50, 0);
  await surface.press("+");
  expect((await place()).width).toBeGreaterThan(first.width * 1.3);
  await surface.press("0");
  expect((await place()).x).toBeCloseTo(first.x, 0);

  const width = () => surface.evaluate(({ clientWidth }) => clientWidth);
  const usual = await width();
  await playground.button("Enlarge").click();
  await expect.poll(width).toBeGreaterThan(usual);
  await page.keyboard.press("Escape");
  await expect.poll(width).toBe(usual);
});

test("a large derivation starts folded, opens, and draws only what is in view", async ({
  playground,
  page,
}) => {
  await playground.prove(oneLargeRule(500));
  await expect(playground.shapes(DERIVATION, "judgements folded").first()).toBeVisible();
  await playground.button("Unfold all").click();
  const more = page.getByRole("button", { name: "Cut at 1,000 judgements: show more" });
  await more.click();
  await expect(more).toHaveCount(0);
  expect(await playground.shapes(DERIVATION).count()).toBeLessThan(200);
  expect((await playground.exportedSvg(DERIVATION)).split('class="bar"').length - 1).toBe(1997);

  await playground.figure(DERIVATION).getByRole("listbox").press("a");
  await expect(page.locator(".silhouette")).toBeVisible();
});

test("LaTeX gathers more than five premises, and keeps names as text", async ({ playground }) => {
  const states = ["p", "q", "r", "s", "t", "u", "v"];
  await playground.prove(
    problem(
      `S -> Copy_木 leaf'.\nCopy_木 x -> br ${states.map(() => "x").join(" ")}.`,
      [`p br -> ${states.join(" ")}.`, ...states.map((state) => `${state} leaf' -> .`)].join("\n"),
    ),
  );
  const latex = await playground.download("Export as LaTeX");
  expect(latex).toContain(String.raw`\dashedLine\QuinaryInfC{\scriptsize premises 1--5}`);
  expect(latex).toContain(String.raw`\dashedLine\TrinaryInfC{\scriptsize premises 6--8}`);
  expect(latex).toContain(String.raw`\mathit{Copy\_}\unichar{6728}{木}\;\mathit{leaf}{}'`);
});

test("an exported SVG stands alone", async ({ playground, page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await playground.prove(G1);
  const svg = await playground.exportedSvg(DERIVATION);
  expect(svg).not.toContain("var(");
  await page.goto(`data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`);
  await expect(page.locator("text", { hasText: "F a : q0" })).toHaveCSS("fill", "rgb(38, 34, 29)");
});
