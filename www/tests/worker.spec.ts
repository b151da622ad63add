import { expect } from "@playwright/test";
import { problem, test } from "./playground";

test("progress streams, errors are still underlined, and Stop ends the worker", async ({
  playground,
  page,
}) => {
  await playground.startEndlessCheck();
  const progress = page.locator(".progress");
  await expect(progress).toContainText("steps");
  await expect(progress).not.toHaveText(await progress.innerText());

  await playground.append("Scheme", "?");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("?");
  await page.keyboard.press("Backspace");
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
  await expect(playground.verdict).toHaveText("Checking");

  const ended = Promise.race(page.workers().map((worker) => worker.waitForEvent("close")));
  await playground.button("Stop").click();
  await expect(playground.verdict).toHaveText("Stopped");
  await ended;
  await playground.expectRecovery();
});

test("the time limit ends a check with its reason", async ({ playground }) => {
  await playground.startEndlessCheck("1 s");
  await expect(playground.verdict).toHaveText("Unknown");
  await expect(playground.status).toContainText("time");
});

test("opening an example replaces a running check", async ({ playground }) => {
  await playground.startEndlessCheck();
  await playground.pick("A counterexample");
  await expect(playground.verdict).toHaveText("Violated");
});

test("after a panic the page says so, keeps the text and recovers, even offline", async ({
  playground,
  page,
  context,
}) => {
  await playground.append("Scheme", "/* mine */");
  // The adapter panics on a request that it cannot read, so garble the next check.
  await page.evaluate(() => {
    const send = Reflect.get(Worker.prototype, "postMessage") as (message: unknown) => void;
    Worker.prototype.postMessage = function (message: { kind?: string }) {
      if (message.kind === "check") Worker.prototype.postMessage = send;
      send.call(this, message.kind === "check" ? { kind: "garbled" } : message);
    };
  });
  await context.setOffline(true);
  await playground.button("Check").click();
  await expect(playground.verdict).toHaveText("The checker crashed");
  await expect(playground.status).toContainText("panicked at");
  await expect(playground.editor("Scheme")).toContainText("/* mine */");
  await playground.expectRecovery();
});

test("a module that fails to load is reported, and fetched again", async ({ unvisited, page }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 503 }));
  await page.goto("./");
  await expect(unvisited.notices).toContainText("503");
  await page.unrouteAll();
  await unvisited.pick("A counterexample");
  await expect(unvisited.verdict).toHaveText("Violated");
});

test("schemes need only the small module, and the whole one is fetched until it comes", async ({
  playground,
  page,
}) => {
  await page.route("**/whole_bg*", (route) => route.fulfill({ body: "<h1>Not here</h1>" }));
  await playground.open("let main b = assert (b || not b)", "mine.ml");
  await expect(playground.verdict).toHaveText("The checker could not be loaded");
  await expect(playground.status).toContainText("not the file that was asked for");
  await playground.pick("A counterexample");
  await expect(playground.verdict).toHaveText("Violated");
  await page.unrouteAll();
  await playground.open("let main b = assert (b || not b)", "mine.ml");
  await expect(playground.verdict).toHaveText("Holds");
});

const DEPTH = 1_000_000;

for (const [what, text, verdict] of [
  [
    "a term",
    problem(`S -> ${"a(".repeat(DEPTH)}c${")".repeat(DEPTH)}.`, "q a -> q.\nq c -> ."),
    "Holds",
  ],
  [
    "a rejected term",
    problem(`S -> ${"a(".repeat(DEPTH)}c${")".repeat(DEPTH)}.`, "q a -> q."),
    "Violated",
  ],
  ["an unclosed bracket", problem(`S -> ${"(".repeat(DEPTH)}c.`, "q c -> ."), "Error"],
  [
    "a comment",
    problem(`S -> c. ${"/* ".repeat(DEPTH)}${"*/ ".repeat(DEPTH)}`, "q c -> ."),
    "Holds",
  ],
  [
    "a formula",
    `%BEGING S -> c. %ENDG\n%BEGINR c -> 0. %ENDR\n%BEGINATA q c -> ${"(".repeat(DEPTH)}true${")".repeat(DEPTH)}. %ENDATA`,
    "Error",
  ],
] as const) {
  test(`${what} nested a million deep is answered, and can still be edited`, async ({
    playground,
    page,
  }) => {
    await page.getByLabel("Time limit").selectOption("None");
    await playground.open(text);
    await expect(playground.verdict).toHaveText(verdict);
    await playground.append("Scheme", "?");
    await expect(playground.status).toContainText("Out of date");
    if (verdict !== "Error") await expect(page.locator(".cm-lintRange-error")).toHaveText("?");
  });
}
