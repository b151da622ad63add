import { expect } from "@playwright/test";
import { readdirSync, readFileSync } from "node:fs";
import { HOLDS, test, type Playground } from "./playground";

const POWER = `let rec power n x = if n <= 0 then .< 1 >. else .< .~x * .~(power (n - 1) x) >.
let main n = .< fun x -> .~(power n .< x >.) >.`;

const LEAK = `let main n =
  let x = gensym () in
  let y = gensym () in
  if n = 2 then Abs (x, Plus (x, y)) else Int 0`;

async function openGenerator(playground: Playground, text: string, verdict: string): Promise<void> {
  await playground.open(text, "mine.gen");
  await expect(playground.verdict).toHaveText(verdict);
}

test("every generator is in the gallery, and gets its verdict without a warning", async ({
  playground,
  page,
}) => {
  const folder = new URL("../../examples/generators/", import.meta.url);
  const names = readdirSync(folder);
  expect(names.length).toBeGreaterThan(0);
  for (const name of names) {
    const header = /title: (.+)[^]*expect: (\w+)/.exec(readFileSync(new URL(name, folder), "utf8"));
    await playground.pick(header?.[1] ?? name, "Code generators");
    await expect(playground.verdict).toHaveText(new RegExp(`^${header?.[2] ?? name}$`, "i"));
    await expect(page.getByRole("list", { name: "Properties" })).toBeVisible();
    await expect(page.getByRole("list", { name: "Errors and warnings" })).toHaveCount(0);
  }
});

test("a generator has one editor, and only its own views and engines", async ({
  playground,
  page,
}) => {
  await page.getByLabel("Engine").selectOption("Traversal");
  await playground.show("Tree");
  await openGenerator(playground, POWER, "Holds");
  await expect(page.locator(".cm-editor")).toHaveCount(1);
  await expect(page.getByRole("tab")).toHaveText(["Result", "Pipeline", "Run", "Compare"]);
  await expect(page.getByLabel("Engine").locator("option")).toHaveText([
    "Automatic",
    "Saturation",
    "Evaluation",
  ]);
});

test("editing: colours, types on hover, and errors as they are typed", async ({
  playground,
  page,
}) => {
  await openGenerator(playground, POWER, "Holds");
  const editor = playground.editor("Generator");
  await expect(editor.locator(".tok-labelName").first()).toHaveText(".<");
  await editor.locator(".tok-className").first().hover();
  await expect(page.locator(".sort")).toHaveText("power : int -> code -> code");

  await playground.append("Generator", "\nlet other = missing");
  await expect(editor.locator(".cm-lintRange-error")).toHaveText("missing");
  await expect(playground.status).toContainText("Out of date");
  await playground.button("Check").click();
  await expect(playground.verdict).toHaveText("Error");
  await playground.show("Pipeline");
  await expect(page.getByRole("region", { name: "There is no scheme" })).toContainText("missing");
  await playground.show("Run");
  await expect(page.getByRole("region", { name: "cannot be run" })).toContainText("missing");
});

test("an edited generator and its question outlast a reload, and download as they are", async ({
  playground,
  page,
}) => {
  await openGenerator(playground, POWER, "Holds");
  await playground.append("Generator", " (* mine *)");
  await page.getByLabel("Candidate types").fill("int -> int");
  await page.reload();
  await expect(playground.editor("Generator")).toContainText("(* mine *)");
  await expect(page.getByLabel("Candidate types")).toHaveValue("int -> int");
  const started = page.waitForEvent("download");
  expect(await playground.download()).toBe(`${POWER} (* mine *)`);
  expect((await started).suggestedFilename()).toBe("mine.gen");
});

test("a pasted file brings its language with it", async ({ playground }) => {
  await playground.paste("Scheme", LEAK);
  await expect(playground.title).toHaveText("untitled.gen");
  await expect(playground.editor("Generator")).toBeFocused();
  await expect(playground.verdict).toHaveText("Violated");
  await playground.paste("Generator", HOLDS);
  await expect(playground.title).toHaveText("untitled.hrs");
  await expect(playground.verdict).toHaveText("Holds");
  await playground.pickDocument("untitled.gen");
  await expect(playground.editor("Generator")).toContainText("Plus (x, y)");
});

test("the property and the candidate types can be chosen", async ({ playground, page }) => {
  await openGenerator(playground, POWER, "Holds");
  const properties = page.getByRole("list", { name: "Properties" }).locator("strong");
  const used = page.getByRole("list", { name: "Candidates used" });
  await expect(properties).toHaveText(["Closed", "Well typed"]);
  await expect(used).toContainText("int -> int");

  await page.getByLabel("Property").selectOption("Well typed");
  const candidates = page.getByLabel("Candidate types");
  await candidates.fill("bool");
  await candidates.press("Enter");
  await expect(playground.verdict).toHaveText("Unknown");
  await expect(properties).toHaveText(["Well typed"]);
  await expect(used.getByRole("listitem")).toHaveText(["bool"]);

  await candidates.fill("int ->");
  await candidates.press("Enter");
  await expect(playground.status).toContainText("In the candidate types");

  await playground.pick("Brackets and escapes", "Code generators");
  await expect(playground.verdict).toHaveText("Holds");
  await expect(candidates).toHaveValue("");
});

test("a counterexample is marked, leads to its source, and runs again", async ({
  playground,
  page,
}) => {
  await openGenerator(playground, LEAK, "Violated");
  const code = page.getByRole("group", { name: "Generated code" });
  await expect(code).toHaveText("fun x -> x + y");
  await expect(code.locator("mark")).toHaveText("y");
  await code.getByRole("button", { name: "+" }).click();
  await expect(playground.lit).toHaveText("Plus (x, y)");

  await playground.button("Run with these arguments").click();
  await expect(page.getByRole("tabpanel")).toBeFocused();
  await expect(page.getByLabel("Argument 1")).toHaveValue("2");
  await expect(playground.status).toContainText("is not closed");
  await expect(code.locator("mark")).toHaveText("y");
});

test("suspect code is not offered as a real run", async ({ playground, page }) => {
  await playground.pick("No end of types", "Code generators");
  await expect(page.getByRole("region", { name: "Suspect code" })).toContainText("fun x");
  await expect(playground.button("Run with these arguments")).toHaveCount(0);
});

test("a generator's certificate is accepted", async ({ playground }) => {
  await openGenerator(playground, POWER, "Holds");
  const certificate = await playground.download("Download certificate");
  await playground.choose("Check a certificate", "mine.cert", certificate);
  await expect(playground.verdict).toHaveText("Valid certificate: holds");
});

test("Run shows the code for the arguments, and refuses wrong ones", async ({
  playground,
  page,
}) => {
  await openGenerator(playground, POWER, "Holds");
  await playground.show("Run");
  const argument = page.getByLabel("Argument 1: int");
  await argument.fill("2");
  await playground.button("Run").click();
  const code = page.getByRole("group", { name: "Generated code" });
  await expect(code).toHaveText("fun x -> x * (x * 1)");
  await expect(playground.status).toContainText("int -> int");

  await argument.fill("<b>two</b>");
  await argument.press("Enter");
  await expect(playground.status).toContainText("<b>two</b> is not a value of the type int");
  await expect(code).toHaveCount(0);
});

test("a run that never ends is stopped, by the user or by its budget", async ({
  playground,
  page,
}) => {
  await openGenerator(playground, "let rec main n = main (n + 1)", "Holds");
  await page.getByLabel("Time limit").selectOption("None");
  await playground.show("Run");
  await playground.button("Run").click();
  await expect(playground.status).toContainText("did not end");

  // In one task, so that the budget cannot come first.
  const stop = await playground.button("Stop").elementHandle();
  await playground.button("Run").evaluate((run: HTMLElement, button) => {
    run.click();
    (button as HTMLElement).click();
  }, stop);
  await expect(playground.status).toContainText("You stopped the run");
});

test("the pipeline's scheme opens in the scheme editor, and the generator comes back", async ({
  playground,
  page,
}) => {
  await playground.append("Scheme", "/* my scheme */");
  await openGenerator(playground, POWER, "Holds");
  await playground.append("Generator", " (* mine *)");
  await playground.show("Pipeline");
  await expect(playground.editor("Gensym program")).toContainText("gensym");
  await expect(playground.editor("Scheme")).toContainText("%BEGING");
  const forClosedness = (await playground.editor("Automaton").textContent()) ?? "";
  await playground.button("Well typed").click();
  await expect(playground.editor("Automaton")).not.toHaveText(forClosedness);

  await playground.button("Open in the scheme editor").click();
  await expect(playground.title).toHaveText("mine-typed.hrs");
  await expect(playground.verdict).toHaveText("Holds");
  await playground.show("Tree");
  await expect(page.getByRole("listbox").first()).toBeVisible();

  await page.reload();
  await playground.button("Back to the generator").click();
  await expect(playground.editor("Generator")).toContainText("(* mine *)");
  await playground.pickDocument("A first tree");
  await expect(playground.editor("Scheme")).toContainText("/* my scheme */");
});
