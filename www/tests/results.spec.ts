import { expect } from "@playwright/test";
import { readdirSync, readFileSync } from "node:fs";
import { HOLDS, MARKUP, problem, test, VIOLATED } from "./playground";

test("it opens on a checked example, and asks no other host for anything", async ({
  unvisited,
  page,
  baseURL,
}) => {
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  await unvisited.visit();
  await expect(unvisited.title).toHaveText("A first tree");
  await expect(page.getByText("a never comes after b").last()).toBeVisible();
  await expect(page.locator(".confirmed")).toBeVisible();
  expect(
    requested.filter((url) => !url.startsWith(String(baseURL)) && !url.startsWith("blob:")),
  ).toEqual([]);
});

test("every example is in the gallery, and gets its verdict without a warning", async ({
  playground,
  page,
}) => {
  const folder = new URL("../../examples/schemes/", import.meta.url);
  for (const name of readdirSync(folder)) {
    const header = /title: (.+)[^]*expect: (\w+)/.exec(readFileSync(new URL(name, folder), "utf8"));
    await playground.pick(header?.[1] ?? name);
    await expect(playground.verdict).toHaveText(new RegExp(`^${header?.[2] ?? name}$`, "i"));
    await expect(page.getByRole("list", { name: "Errors and warnings" })).toHaveCount(0);
  }
});

test("a type lights up its rule", async ({ playground, page }) => {
  await page
    .getByRole("region", { name: "Types" })
    .getByRole("button", { name: "Grow" })
    .first()
    .click();
  await expect(playground.editor("Scheme").locator(".lit")).toHaveText("Grow");
});

test("evaluation shows its facts", async ({ playground, page }) => {
  await page.getByLabel("Engine").selectOption("Evaluation");
  await playground.open(HOLDS);
  await expect(playground.status).toContainText("by evaluation");
  await expect(page.getByRole("region", { name: "Facts" }).getByRole("row").first()).toContainText(
    "q",
  );
});

test("a path has its repeats compressed, and its nodes light up their source", async ({
  playground,
  page,
}) => {
  await playground.open(
    problem(
      "S -> /* 🐴 */ T (T (T P)) boom.\nT f x -> f (f x).\nP x -> a (b x).",
      "q a -> q.\nq b -> q.",
    ),
  );
  const nodes = page.getByRole("region", { name: "Counterexample" }).getByRole("listitem");
  await expect(nodes).toHaveText([/^q a.*q b.*× 8$/, "q boom"]);
  await nodes.getByRole("button", { name: "boom" }).click();
  await expect(page.locator(".lit")).toHaveText("boom");
});

test("a path too long to write says how it begins", async ({ playground }) => {
  await playground.pick("A fault far down");
  await expect(playground.result).toContainText("The path begins like this");
  await expect(playground.result).toContainText("Cut for size");
});

test("an alternating automaton is refuted by a tree", async ({ playground, page }) => {
  await playground.pick("An alternating automaton");
  const counterexample = page.getByRole("region", { name: "Counterexample" });
  await expect(counterexample.locator('[aria-level="2"]')).toHaveCount(2);
  await counterexample.getByRole("button", { name: "trap" }).first().click();
  await expect(page.locator(".lit")).toHaveText("trap");
});

test("a long list says how much is hidden, and shows it on request", async ({
  playground,
  page,
}) => {
  const labels = Array.from({ length: 150 }, (_, index) => `a${index}`);
  const term = labels.reduceRight((inner, label) => `${label} (${inner})`, "boom");
  await playground.open(
    problem(`S -> ${term}.`, labels.map((label) => `q ${label} -> q.`).join("\n")),
  );
  await playground.button("Show more (111 not shown)").click();
  await playground.button("Show more (31 not shown)").click();
  await expect(page.locator(".node")).toHaveCount(151);
});

test("a result is out of date, and lights nothing, while the text differs", async ({
  playground,
  page,
}) => {
  await playground.append("Scheme", " ");
  await expect(playground.status).toContainText("Out of date");
  await expect(playground.result.getByRole("button", { name: "Grow" })).toHaveCount(0);
  await page.keyboard.press("Backspace");
  await expect(playground.status).not.toContainText("Out of date");
});

test("a certificate is accepted for its own text only", async ({ playground }) => {
  await playground.open(VIOLATED);
  const certificate = await playground.download("Download certificate");
  await playground.choose("Check a certificate", "mine.cert", certificate);
  await expect(playground.verdict).toHaveText("Valid certificate: violated");

  await playground.open(HOLDS, "other.hrs");
  await playground.choose("Check a certificate", "mine.cert", certificate);
  await expect(playground.verdict).toHaveText("Certificate not accepted");
});

test("markup in a text or in a file's name stays text", async ({ playground, page }) => {
  await playground.open(problem(`S -> ${MARKUP}. /* ${MARKUP} */`, "q a -> ."), MARKUP);
  await expect(playground.verdict).toHaveText("Error");
  await expect(playground.editor("Scheme")).toContainText(MARKUP);
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
});
