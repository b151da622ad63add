import { expect, type Page } from "@playwright/test";
import { G1, G2, oneLargeRule, problem, test, VIOLATED, type Playground } from "./playground";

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

async function traverseTwoJumps(playground: Playground): Promise<void> {
  const { page } = playground;
  await playground.step(G1, "Traversal");
  await playground.button("Optimisations").click();
  await page.getByLabel("Revisit avoidance").uncheck();
  await page.keyboard.press("Escape");
  await page.getByLabel("Where to stop").selectOption("CloseVar");
  for (const key of ["u", "u", "u", "ArrowRight"]) await page.keyboard.press(key);
  await expect(playground.shapes("Path")).toHaveText(["q0c", "q0c", "q1b", "q1a"]);
}

const twoFrames = (page: Page) =>
  page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );

test("without revisit avoidance, the traversal of c c b a jumps twice", async ({ playground }) => {
  await traverseTwoJumps(playground);
  const tree = playground.figure("Computation tree").getByRole("listbox");
  await expect(tree.locator(".jump")).toHaveCount(2);
  await expect(tree.locator(".pointer")).toHaveCount(3);

  await playground.shapes("Moves", "Move 10: x in state q1, justified by move 7").dblclick();
  await expect(playground.position).toContainText("Step 15");
  await expect(playground.lit).toHaveText("x");
  await expect(playground.shapes("Moves").last()).toHaveAccessibleName(/^Move 11.*after a jump/);
});

test("a click leaves its shape in place, and a slow double click finds even the lowest", async ({
  playground,
  page,
}) => {
  await traverseTwoJumps(playground);
  const footer = playground.figure("Moves").locator("footer");
  const middleOf = async (name: RegExp) => {
    await twoFrames(page);
    const box = await playground.shapes("Moves", name).boundingBox();
    if (!box) throw new Error(`${name.source} is not drawn`);
    return [box.x + box.width / 2, box.y + box.height / 2] as const;
  };

  const before = await middleOf(/^Move 7:/);
  await page.mouse.click(...before);
  await expect(footer).toContainText("Move 7:");
  const after = await middleOf(/^Move 7:/);
  expect(Math.abs(after[1] - before[1])).toBeLessThanOrEqual(1);

  await page.keyboard.press("ArrowLeft");
  await expect(playground.position).toContainText("Step 18");
  // The description of this move will cover the place that it is dragged to.
  const corner = await footer.evaluate((it) => {
    const { left, top } = it.getBoundingClientRect();
    return [left + 40, top - 18] as const;
  });
  await page.mouse.move(...(await middleOf(/^Move 10:/)));
  await page.mouse.down();
  await page.mouse.move(...corner);
  await page.mouse.up();
  await twoFrames(page);
  await page.mouse.click(...corner);
  await expect(footer).toContainText("Go to step 15");
  await twoFrames(page);
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await expect(playground.position).toContainText("Step 15");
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

test("the editor follows a step to a far line, and back", async ({ playground, page }) => {
  await playground.step(problem(`S -> F a.${"\n".repeat(1000)}F x -> b x.`, "q b -> q.\nq a -> ."));
  await page.getByLabel("Where to stop").selectOption("CloseVar");
  await playground.button("Run until").click();
  await expect(playground.lit).toHaveText("x");
  await expect(playground.lit).toBeInViewport();
  await page.getByRole("slider").fill("1");
  await expect(playground.lit).toHaveText("F a");
  await expect(playground.lit).toBeInViewport();
});

test("a long context is cut, and opens", async ({ playground, page }) => {
  const params = Array.from({ length: 30 }, (_, index) => `x${index}`);
  const rules = `S -> F ${params.map(() => "a").join(" ")}.\nF ${params.join(" ")} -> a.`;
  await playground.step(problem(rules, "q a -> ."));
  await page.keyboard.press("End");
  await expect(playground.narration).toContainText("Holds");
  const figure = playground.figure("Derivation of node 1");
  await expect(figure).toContainText("x24");
  await expect(figure).not.toContainText("x29");
  const rest = playground.shapes(DERIVATION, "The rest of Γ is cut for size");
  await figure.getByRole("button", { name: "Enlarge" }).click();
  await rest.click();
  await expect(figure).toContainText("x29");
  await expect(rest).toHaveCount(0);
});

test("a long set of Θ is cut, and opens", async ({ playground, page }) => {
  const states = Array.from({ length: 30 }, (_, index) => `q${index}`);
  const rules = `S -> F a.\nF x -> br ${states.map(() => "x").join(" ")}.`;
  const leaves = states.map((state) => `${state} a -> .`).join("\n");
  await playground.step(problem(rules, `q br -> ${states.join(" ")}.\n${leaves}`));
  // Each use of x adds a state to the set of its variable.
  for (const state of states) {
    await page.keyboard.press("u");
    await expect(playground.narration).toContainText(`α1 gains ${state},`);
  }
  const set = playground
    .figure("Instantiation map")
    .getByRole("row", { name: /^α1 / })
    .getByRole("cell")
    .nth(1);
  await expect(set).toContainText("…");
  await playground.button("Show more of α1").click();
  await expect(set).not.toContainText("…");
  expect((await set.innerText()).split(",")).toHaveLength(states.length);
});

test("the step's own judgement is shown, however much is cut", async ({ playground, page }) => {
  await playground.step(oneLargeRule(500));
  for (const position of ["700", "1500"]) {
    await page.getByRole("slider").fill(position);
    await expect(playground.position).toContainText(Number(position).toLocaleString("en"));
    await expect(playground.shapes(DERIVATION, "worked on by this step")).toBeInViewport();
  }
  await playground.button("Unfold all").click();
  await expect(page.getByRole("button", { name: /^Cut at 1\d\d judgements/ })).toBeVisible();
});

test("a long way to the step's own judgement is cut in the middle", async ({
  playground,
  page,
}) => {
  await playground.step(
    problem(`S -> ${"a (".repeat(150)}c${")".repeat(150)}.`, "q a -> q.\nq c -> ."),
  );
  await page.getByRole("slider").fill("290");
  await expect(playground.position).toContainText("Step 290 of");
  await expect(playground.shapes(DERIVATION, "worked on by this step")).toBeInViewport();
  expect(await playground.exportedSvg(DERIVATION)).toContain(">cut for size<");
  const more = page.getByRole("button", { name: /^Cut at \d+ judgements/ });
  await more.click();
  await expect(more).toHaveCount(0);
  expect(await playground.exportedSvg(DERIVATION)).not.toContain(">cut for size<");
});
