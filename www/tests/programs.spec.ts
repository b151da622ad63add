import { expect } from "@playwright/test";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "./playground";

test("every Boolean and ML program of the gallery gets its verdict", async ({ playground }) => {
  for (const [path, list] of [
    ["boolean", "Boolean programs"],
    ["programs", "ML programs"],
  ]) {
    const folder = new URL(`../../examples/${path}/`, import.meta.url);
    for (const name of readdirSync(folder)) {
      const header = /title: (.+)[^]*expect: (\w+)/.exec(
        readFileSync(new URL(name, folder), "utf8"),
      );
      await playground.pick(header?.[1] ?? name, list);
      await expect(playground.verdict).toHaveText(new RegExp(`^${header?.[2] ?? name}$`, "i"));
      await expect(playground.status).toContainText("Independently checked");
    }
  }
});

test("an unsafe program: its run, its rounds and its derivation", async ({ playground, page }) => {
  await playground.pick("A function that chooses each time", "Boolean programs");
  const course = page.getByRole("region", { name: "Counterexample" }).getByRole("listitem");
  await expect(course).toHaveText([/Choose true/, /Choose false/, /reaches fail/]);

  await playground.button("Step through it").click();
  await playground.button("To the next choice").click();
  await expect(playground.narration).toContainText("Choose true");
  await expect(playground.lit.first()).toContainText("true");
  await expect(page.getByRole("region", { name: "Variables" })).toContainText("x=true");
  await expect(page.getByRole("region", { name: "Calls" }).getByRole("listitem")).toHaveCount(2);
  await page.keyboard.press("End");
  await expect(playground.narration).toContainText("The run reaches fail");

  await playground.show("Rounds");
  const definitions = page.getByRole("region", { name: "Definitions" });
  await expect(definitions.locator("ins")).toHaveText("(true → false) ∧ (true → true) → fail");
  await page.keyboard.press("ArrowRight");
  await expect(page.getByRole("region", { name: "This round" })).toContainText("unsafe");
  await expect(page.locator(".panels ins")).toHaveCount(0);

  await playground.show("Derivation");
  await expect(playground.shapes("Derivation of goal 0", /⊢ f z : fail/)).toBeVisible();
  await page.getByRole("list", { name: "Goals" }).getByRole("button").last().click();
  await expect(playground.shapes("Derivation of goal 1", /⊢ fail : fail/)).toBeVisible();
});

test("a safe program: flow sets, both engines, a certificate, and an error", async ({
  playground,
  page,
}) => {
  await playground.pick("A choice made once", "Boolean programs");
  await expect(playground.verdict).toHaveText("Holds");
  await playground.editor("Program").getByText("y", { exact: true }).first().hover();
  await expect(page.locator(".sort")).toContainText("0-CFA: fun (x : Bool) -> w");
  await expect(page.locator(".sort")).toContainText("δ: {true → true, true → false}");

  const certificate = await playground.download("Download certificate");
  await playground.choose("Check a certificate", "saved.cert", certificate);
  await expect(playground.verdict).toHaveText("Valid certificate: holds");

  await playground.show("Engines");
  const method = (name: string) => page.getByRole("region", { name, exact: true });
  await expect(method("Direct")).toContainText(/Holds.*Order2Time/);
  await expect(method("Indirect")).toContainText(/Holds.*Order3Time/);
  await expect(playground.editor("Scheme")).toContainText("%BEGING");

  await playground.show("Rounds");
  await playground.append("Program", " true");
  await expect(page.getByRole("region", { name: "No rounds" })).toContainText("expected the end");
});

test("a pasted ML program fails after a run of more than one stretch", async ({
  playground,
  page,
}) => {
  const tower =
    "let twice f x = f (f x)\nlet main b = assert (twice (twice twice twice) (twice not) b)";
  await playground.paste("Scheme", tower);
  await expect(playground.status).toContainText("On the argument false, the assertion fails");
  await playground.button("Step through it").click();
  await expect(playground.position).toContainText(/Step 0 of \d+,\d{3}/);
  await playground.button("To the end").click();
  await expect(playground.narration).toContainText("the assertion fails");
  await page.keyboard.press("ArrowLeft");
  await expect(playground.narration).toContainText("returns false");
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowRight");
  await expect(playground.narration).toContainText("Call main, with b = false");
});
