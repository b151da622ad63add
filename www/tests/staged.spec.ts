import { expect } from "@playwright/test";
import { test } from "./playground";

const GALLERY = "Staged programs";

const LEAK = `let kept' = ref %0 in
(fun% my_x -> kept' := my_x);
!kept'`;

test("a leak is explained, fails in the derivation, and escapes in the stepper", async ({
  playground,
  page,
}) => {
  await playground.open(LEAK, "leak.nj");
  await expect(playground.verdict).toHaveText("Violated");
  await expect(playground.status).toContainText("The type error is the evidence");
  const editor = playground.editor("Staged program");
  await expect(editor.locator(".tok-labelName")).toHaveText(["%", "fun%"]);
  await expect(editor.locator(".cm-lintRange-error")).toHaveText("kept' := my_x");
  await expect(editor.locator(".cm-lintRange-info")).toHaveCount(2);
  await page.getByRole("list", { name: "Errors" }).getByText("line 2, column 7").click();
  await expect(playground.lit).toHaveText("my_x");
  await playground.choose(
    "Check a certificate",
    "leak.cert",
    await playground.download("Download certificate"),
  );
  await expect(playground.verdict).toHaveText("Valid certificate: violated");

  await playground.show("Derivation");
  await expect(playground.shapes("Derivation of goal 0", "does not hold")).toHaveCount(1);
  const latex = await playground.download("Export as LaTeX");
  expect(latex).toContain("(does not hold)");
  expect(latex).toContain(String.raw`\mathit{my\_x}`);
  expect(latex).toContain(String.raw`\rangle ^{\gamma {}_{0}}`);
  expect(latex).not.toMatch(/\\unichar\{|InfC.*[^\\]%/);

  await playground.show("Stepper");
  await expect(page.getByText("ill typed, and is run anyway")).toBeVisible();
  await expect(page.locator("mark.redex")).toHaveText("%0");
  await expect(playground.lit).toHaveText("%0");
  await expect(page.locator(".marks .fault")).toHaveCount(1);
  await page.keyboard.press("e");
  await expect(playground.narration).toContainText(/Scope extrusion.*my_x.* escapes/);
  await expect(playground.figure("Name heap")).toContainText(/my_x\S* open/);
  await expect(playground.figure("Store")).toContainText("my_x");
  await page.keyboard.press("ArrowLeft");
  await expect(playground.figure("Store")).not.toContainText("my_x");
  await page.keyboard.press("End");
  await expect(playground.narration).toContainText("has no binder");
  await expect(playground.figure("Name heap")).toContainText("closed");
  await expect(playground.figure("Expression").locator("pre .escaped")).toContainText("my_x");

  await playground.pick("An escape into dead code", GALLERY);
  await playground.button("To the escape").click();
  await expect(playground.narration).toContainText("A harmless escape");
  await expect(page.locator(".marks .notable")).toHaveCount(1);
  await expect(page.getByText("is run anyway")).toHaveCount(0);
});

test("a well-typed program has types, classifiers, a run and code that runs", async ({
  playground,
  page,
}) => {
  await playground.pick("Gibonacci, with let", GALLERY);
  await expect(playground.verdict).toHaveText("Holds");
  const editor = playground.editor("Staged program");
  await expect(editor.locator(".scope-start")).toHaveCount(4);
  await editor.getByText("z", { exact: true }).first().hover();
  await expect(page.locator(".sort")).toHaveText(/^z : .int.\^γz$/);

  await playground.show("Classifiers");
  await playground.shapes("Tree of classifiers", "the binder of z").click();
  await expect(playground.lit.first()).toHaveText("again b z (n - 1)");
  expect(await playground.exportedSvg("Tree of classifiers")).toContain("closed code");

  await playground.show("Run");
  await page.getByLabel(/^Argument 1/).fill("5");
  await page.getByLabel("Code's argument 1").fill("1");
  await page.getByLabel("Code's argument 2").fill("1");
  await page.keyboard.press("Enter");
  await expect(page.locator(".value code")).toHaveText("8");
  await expect(page.getByRole("group", { name: "Generated code" })).toContainText("let z");

  await playground.show("Stepper");
  await expect(page.getByLabel("Argument 1")).toHaveValue("5");
  await playground.button("To the end").click();
  await expect(playground.figure("Name heap").getByRole("listitem")).toHaveCount(6);
  await page.getByLabel("Argument 1").fill("five");
  await expect(playground.figure("The run cannot start")).toContainText("arguments are wrong");
  await page.getByLabel("Argument 1").fill("0");
  await expect(playground.position).toContainText("Step 0");
  await page.getByLabel("Pace of play").selectOption("Fast");
  await playground.button("Play").click();
  await expect(playground.narration).toContainText("The run ends in a value");
  await expect(playground.button("Play")).toBeVisible();

  await page.reload();
  await expect(playground.verdict).toHaveText("Holds");
  expect(await playground.download()).toMatch(/^let gibs =[^]*unroll x y n$/);
});

test("the type system and the model checker each accept what the other does not", async ({
  playground,
  page,
}) => {
  const types = playground.figure("The type system");
  const checker = playground.figure("The model checker");
  await playground.pick("Only the type system accepts it", GALLERY);
  await playground.show("Compare");
  await expect(types).toContainText("Accepts it");
  await expect(checker).toContainText(/Cannot read it.*no rejection/);

  await playground.pick("Only the model checker accepts it", GALLERY);
  await expect(types).toContainText("Rejects it");
  await expect(checker).toContainText("Accepts it");
  await types
    .getByRole("button", { name: /line 1/ })
    .first()
    .click();
  await expect(playground.lit.first()).toContainText("false");
  await playground.show("Run");
  await page.getByLabel("Argument 1").fill("true");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("group", { name: "Generated code" })).toContainText("else 0");
});

test("pasted text finds its language, and brackets stay staged", async ({ playground, page }) => {
  await playground.paste("Scheme", "let main n = fun% x -> x +% %n");
  await expect(playground.title).toHaveText("untitled.nj");
  await playground.editor("Staged program").press("ControlOrMeta+a");
  await playground.paste("Staged program", "let main n = .< fun x -> x >.");
  await expect(playground.editor("Staged program")).toHaveText("let main n = .< fun x -> x >.");
  await expect(page.getByLabel("Engine")).toHaveCount(0);
});
