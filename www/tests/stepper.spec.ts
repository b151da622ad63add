import { expect } from "@playwright/test";
import { G1, G2, problem, test, VIOLATED } from "./playground";

const DERIVATION = /^Derivation of node/;

test("a step tells what it did, lights its source, and is taken back exactly", async ({
  playground,
  page,
}) => {
  await playground.step(G1);
  await expect(playground.shapes(DERIVATION)).toHaveAccessibleName(/F a : q0, open/);

  await page.keyboard.press("ArrowRight");
  await expect(playground.narration).toContainText("CloseApp");
  await expect(playground.lit).toHaveText("F a");
  await expect(playground.shapes(DERIVATION, /F : α1 → q0, open, new/)).toBeVisible();
  const afterOneStep = await playground.exportedSvg(DERIVATION);

  await page.keyboard.press("u");
  await expect(playground.narration).toContainText("CloseVar");
  await expect(playground.narration).toContainText("α1 gains q1, which opens a : q1");
  await expect(playground.figure("Instantiation map").locator(".changed")).toContainText("{q1}");

  await page.getByRole("slider").fill("2");
  await page.keyboard.press("ArrowLeft");
  await expect(playground.position).toContainText("Step 1 of");
  expect(await playground.exportedSvg(DERIVATION)).toBe(afterOneStep);
});

test("rounds, a chosen rule and play move the stepper", async ({ playground, page }) => {
  await playground.step(G2);
  await page.keyboard.press("Shift+ArrowRight");
  await page.keyboard.press("Shift+ArrowRight");
  await expect(playground.position).toContainText("round 2");
  await expect(playground.narration).toContainText("FindCut");
  await page.keyboard.press("Shift+ArrowLeft");
  await expect(playground.position).toContainText("round 1");

  await page.keyboard.press("Home");
  await page.getByLabel("Where to stop").selectOption("rule G");
  await playground.button("Run until").click();
  await expect(playground.narration).toContainText("Assume that G");

  await page.getByLabel("Pace of play").selectOption("Fast");
  await page.keyboard.press("p");
  await expect(playground.narration).toContainText("Holds");
  await expect(playground.button("Play")).toBeVisible();
  await page.keyboard.press("u");
  await expect(playground.narration).toContainText("The run ends before");
});

test("the run ends in a complete cut, whose nodes open their derivations", async ({
  playground,
  page,
}) => {
  await playground.step(G2);
  await page.keyboard.press("End");
  await expect(playground.figure("The environment").getByRole("row")).toHaveText([
    "S:q0",
    "H:b1",
    "G:(q1 → q0) → q0",
  ]);
  await expect(playground.figure("Tree of nodes")).toContainText("complete cut");
  await expect(playground.shapes("Tree of nodes", "as it repeats node 2")).toBeVisible();

  await playground.shapes("Tree of nodes", "Node 0,").click();
  await expect(playground.lit).toContainText("case(H, G succ, G pred)");
  await playground.button("Reified").click();
  await playground.shapes("Derivation of node 0", "G : (q1 → q0) → q0").click();
  await page.getByRole("button", { name: "Go to node" }).click();
  await expect(playground.shapes(DERIVATION, "λg. g zero")).toBeVisible();
});

test("each rule of the start symbol has its own root", async ({ playground }) => {
  await playground.step(problem("S -> a.\nS -> b.", "q a -> .\nq b -> ."));
  await expect(playground.shapes("Tree of nodes")).toHaveText(["0 S : qa", "1 S : qb"]);
});

test("a violation ends on the judgement that is stuck", async ({ playground, page }) => {
  await playground.step(VIOLATED);
  await page.keyboard.press("End");
  await expect(playground.narration).toContainText("Violated");
  await expect(playground.shapes(DERIVATION, /boom : q.*stuck/)).toBeVisible();
  await playground.show("Traversal");
  await expect(playground.shapes("Path").last()).toHaveAccessibleName("boom in state q, stuck");
});

test("without revisit avoidance, the traversal of c c b a jumps twice", async ({
  playground,
  page,
}) => {
  await playground.step(G1, "Traversal");
  await playground.button("Optimisations").click();
  await page.getByLabel("Revisit avoidance").uncheck();
  await page.keyboard.press("Escape");
  await page.getByLabel("Where to stop").selectOption("CloseVar");
  for (const key of ["u", "u", "u", "ArrowRight"]) await page.keyboard.press(key);

  await expect(playground.shapes("Path")).toHaveText(["q0c", "q0c", "q1b", "q1a"]);
  const tree = playground.figure("Computation tree").getByRole("listbox");
  await expect(tree.locator(".jump")).toHaveCount(2);
  await expect(tree.locator(".pointer")).toHaveCount(3);

  await playground.shapes("Moves", "Move 10: x in state q1, justified by move 7").dblclick();
  await expect(playground.lit).toHaveText("x");
  await expect(playground.shapes("Moves")).toHaveCount(11);
  await expect(playground.shapes("Moves").last()).toHaveAccessibleName(/after a jump/);
});

test("the stepper follows an edit, and leaves the editor its keys", async ({
  playground,
  page,
}) => {
  await playground.step(problem("S -> tick boom.", "q tick -> q."));
  await playground.editor("Automaton").getByText("tick").click();
  await page.keyboard.press("End");
  await expect(playground.position).toContainText("Step 0 of 3");
  await page.keyboard.insertText(" q boom -> .");
  await expect(playground.position).toContainText("Step 0 of 4");
});

test("an automaton that chooses is referred to another engine", async ({ playground }) => {
  await playground.pick("An alternating automaton");
  await playground.show("Stepper");
  await expect(playground.figure("The stepper cannot run this")).toContainText("saturation");
});

test("a long motion can be stopped, and the run goes on from where it stood", async ({
  playground,
  page,
}) => {
  await playground.pick("A tower of exponentials");
  await page.getByLabel("Time limit").selectOption("None");
  await playground.show("Traversal");
  await playground.button("Optimisations").click();
  await page.getByLabel("Revisit avoidance").uncheck();
  await page.keyboard.press("Escape");
  await expect(playground.position).toContainText("so far");
  await page.getByRole("slider").fill("500");
  await expect(playground.position).toContainText("Step 500 of");

  await page.keyboard.press("End");
  await playground.button("Stop running").click();
  await page.keyboard.press("ArrowRight");
  await expect(playground.position).toContainText("Step 501 of");
  await page.getByRole("button", { name: /The last 4\d moves: show more/ }).click();
  await expect(page.getByRole("button", { name: /The last 16\d moves/ })).toBeVisible();
});
