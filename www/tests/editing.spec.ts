import { expect } from "@playwright/test";
import { HOLDS, problem, test } from "./playground";

test("names are coloured by what they are, and comments nest", async ({ playground }) => {
  await playground.open(
    problem("S -> F c. /* one /* two */ three */\nF x -> a x.", "q a -> r.\nr c -> ."),
  );
  const scheme = playground.editor("Scheme");
  await expect(scheme.locator(".tok-comment")).toHaveText("/* one /* two */ three */");
  await expect(scheme.locator(".tok-atom")).toHaveText(["c", "a"]);
  await expect(scheme.locator(".tok-variableName")).toHaveText(["x", "x"]);
  await expect(playground.editor("Automaton").locator(".tok-typeName")).toHaveText(["q", "r", "r"]);
});

test("an error is underlined as it is typed, and explained on hover", async ({
  playground,
  page,
}) => {
  await playground.open(HOLDS);
  await playground.editor("Scheme").fill("%BEGING\nS -> tick Missing.\n%ENDG");
  const underlined = page.locator(".cm-lintRange-error");
  await expect(underlined).toHaveText("Missing");
  await underlined.hover();
  await expect(page.locator(".cm-diagnostic p")).toHaveText([/Missing/, /\w+ \w+/]);

  await playground.editor("Scheme").fill("%BEGING\nS -> tick S.\n%ENDG");
  await expect(underlined).toHaveCount(0);
});

test("an error in the automaton has the file's line number, and leads to its place", async ({
  playground,
  page,
}) => {
  await playground.open(problem("S -> tick S.", "q tick -> ? q."));
  await expect(playground.editor("Automaton").locator(".cm-lintRange-error")).toHaveText("?");
  await expect(page.locator(".cm-lineNumbers").last()).toContainText("4567");
  await playground.button("line 5, column 11").click();
  await expect(playground.editor("Automaton")).toBeFocused();
  await page.keyboard.press("Delete");
  await page.keyboard.press("Control+Enter");
  await expect(playground.verdict).toHaveText("Holds");
});

test("a warning is underlined and listed beside the verdict", async ({ playground, page }) => {
  await playground.open(problem("S -> tick S.", "q tick -> q.\nq tick -> r.\nr tick -> q."));
  await expect(playground.verdict).toHaveText("Holds");
  await expect(
    playground.editor("Automaton").locator(".cm-lintRange-warning").first(),
  ).toBeVisible();
  await expect(page.getByRole("list", { name: "Errors and warnings" })).toContainText(
    "Warning at line",
  );
});

test("a name shows its sort, under the pointer and by keyboard", async ({ playground, page }) => {
  await playground.open(problem("S -> Twice a c.\nTwice f x -> f (f x).", "q a -> q.\nq c -> ."));
  await playground.editor("Scheme").getByText("Twice").first().hover();
  await expect(page.locator(".sort")).toHaveText("Twice : (o → o) → o → o");
  await page.mouse.move(0, 0);
  await expect(page.locator(".sort")).toHaveCount(0);

  await playground.editor("Scheme").press("ControlOrMeta+Home");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ControlOrMeta+i");
  await expect(page.locator(".sort")).toHaveText("S : o");
  await page.keyboard.press("Escape");
  await expect(page.locator(".sort")).toHaveCount(0);
});

test("Ctrl+Enter checks, and types nothing", async ({ playground, page }) => {
  await playground.open(HOLDS);
  await playground.editor("Scheme").fill("%BEGING\nS -> boom.\n%ENDG");
  await page.keyboard.press("Control+Enter");
  await expect(playground.verdict).toHaveText("Violated");
  expect(await playground.download()).toBe(problem("S -> boom.", "q tick -> q."));
});
