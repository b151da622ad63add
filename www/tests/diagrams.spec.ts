import { expect } from "@playwright/test";
import { G1, G2, problem, test } from "./playground";

const TREE = "The generated tree";
const AUTOMATON = "The automaton";

test("the tree unfolds on demand, folds, and lights its source", async ({ playground }) => {
  await playground.open(problem("S -> tick (tock S).", "p tick -> q.\nq tock -> p."));
  await playground.show("Tree");
  await expect(playground.shapes(TREE, "tock, in q")).toHaveCount(3);
  await playground.shapes(TREE, "Not unfolded yet").click();
  await expect(playground.shapes(TREE, "tock, in q")).toHaveCount(5);

  await playground.shapes(TREE, "tock").first().dblclick();
  await expect(playground.lit).toHaveText("tock");
  await expect(playground.shapes(TREE)).toHaveText(["ptick", "qtock +"]);
  expect(await playground.exportedSvg(TREE)).toContain(">tock +<");
});

test("the tree shows choice and divergence", async ({ playground }) => {
  await playground.open(G2);
  await playground.show("Tree");
  await expect(playground.shapes(TREE, "A choice between the rules of H").first()).toBeVisible();
  await playground.open(problem("S -> tick L.\nL -> L.", "q tick -> q."), "loop.hrs");
  await expect(playground.shapes(TREE)).toHaveText(["qtick", "q⊥ diverges"]);
});

test("the counterexample is marked through choices, and followed far down", async ({
  playground,
}) => {
  await playground.show("Tree");
  await playground.open(problem("S -> a C.\nC -> c.\nC -> boom.", "q a -> q.\nq c -> ."));
  await expect(playground.shapes(TREE, "on the counterexample")).toHaveText([
    "qa",
    "qC chooses",
    "qboom",
  ]);

  await playground.open(
    problem(`S -> ${"a (".repeat(50)}boom${")".repeat(50)}.`, "q a -> q."),
    "deep.hrs",
  );
  await playground.button("Follow the counterexample").click();
  await expect(playground.shapes(TREE, "boom, in q, no transition from q")).toBeInViewport();
});

test("the automaton's transitions light their source", async ({ playground }) => {
  await playground.open(G1);
  await playground.show("Automaton");
  await expect(playground.shapes(AUTOMATON)).toHaveText(["q0", "q1", "c", "b", "a"]);
  await playground.shapes(AUTOMATON, "q1 b").click();
  await expect(playground.lit).toContainText("q1 b -> q1");

  await playground.pick("An alternating automaton");
  await expect(playground.figure(AUTOMATON).getByText("1 or 2")).toBeVisible();
  expect(await playground.exportedSvg(AUTOMATON)).toContain(">opponent<");
});

test("what is cut from a large automaton says so, and opens", async ({ playground }) => {
  const terminals = Array.from({ length: 30 }, (_, index) => `q a${index} -> .`);
  await playground.open(problem("S -> a0.", terminals.join("\n")));
  await playground.show("Automaton");
  await playground.figure(AUTOMATON).getByRole("listbox").press("a");
  await playground.shapes(AUTOMATON, "6 transitions of q cut for size").click();
  await playground.figure(AUTOMATON).getByRole("listbox").press("a");
  await expect(playground.shapes(AUTOMATON, "q a29")).toHaveCount(1);

  const formula = [1, 2, 3, 4, 5].map((child) => `((${child},p) \\/ (${child},q))`).join(" /\\ ");
  await playground.open(
    `%BEGING S -> a S S S S S. %ENDG\n%BEGINR a -> 5. %ENDR\n%BEGINATA p a -> ${formula}. %ENDATA`,
    "many.hrs",
  );
  await playground.figure(AUTOMATON).getByRole("listbox").press("a");
  await expect(playground.shapes(AUTOMATON, "More alternatives, cut for size")).toHaveCount(1);
});

test("a faulty text leaves each view with its error", async ({ playground, page }) => {
  await playground.open(problem("S -> Missing.", "q a -> ."));
  for (const view of ["Stepper", "Traversal", "Proof", "Tree", "Automaton"] as const) {
    await playground.show(view);
    await expect(page.getByRole("tabpanel", { name: view })).toContainText("Missing");
  }
});
