import { expect, type Page } from "@playwright/test";
import { readdirSync, readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { Classroom } from "./classroom";
import { inspect } from "./inspect";
import { EXERCISE, walkAsTeacherAndStudent } from "./journeys/classroom";
import { test } from "./playground";

const FOLDER = new URL("../../examples/exercises/", import.meta.url);
const COURSE = readdirSync(FOLDER)
  .sort()
  .map((name) => readFileSync(new URL(name, FOLDER), "utf8"));
const CLOCK = "%BEGING S -> tick (tock (br end S)). %ENDG";
/** It makes the right tree, after a tower of exponentials of steps. */
const ENDLESS = `%BEGING S -> F0 T Id (tick (tock (br end S))). Id x -> x. T f x -> f (f x).
  ${[0, 1, 2, 3, 4].map((n) => `F${n} g f x -> F${n + 1} (F${n + 1} g) f x.`).join(" ")}
  F5 g f x -> g (g f) x. %ENDG`;

const linkTo = (exercise: string) => `./#exercise=1.${deflateSync(exercise).toString("base64url")}`;

async function visit(page: Page, url: string): Promise<Classroom> {
  await page.goto(url);
  return new Classroom(page);
}

test("a teacher hands an exercise out, and a student solves it", async ({ unvisited, baseURL }) => {
  await walkAsTeacherAndStudent(unvisited.page, baseURL ?? "");
  const keys = await unvisited.page.evaluate(() => Object.keys(localStorage));
  expect(keys.filter((key) => !key.startsWith("horseplay.classroom."))).toEqual([]);
});

test("each exercise's starter fails, and its solution passes", async ({ unvisited: { page } }) => {
  const room = await visit(page, "./#course/two-rings");
  for (const exercise of COURSE) {
    const title = /^title: (.*)/m.exec(exercise)?.[1] ?? "";
    await expect(page.getByRole("heading", { level: 2 })).toHaveText(title);
    await room.mark("Not yet");
    await room.write(exercise.split("## solution\n")[1] ?? "");
    await room.mark("Correct");
    await room.link(exercise === COURSE.at(-1) ? "All exercises" : "Next exercise").press("Enter");
  }
  await expect(page.getByText(`${COURSE.length} of ${COURSE.length} solved`)).toBeVisible();
  const answers = await room.download("Download my answers");
  expect(answers.match(/^## /gm)).toHaveLength(COURSE.length);
});

test("work is kept through two tabs, a reset, a hang and full storage", async ({
  unvisited: { page },
  context,
}) => {
  const room = await visit(page, "./#course/clock");
  const other = await visit(await context.newPage(), page.url());
  await room.write(ENDLESS);
  await expect(other.answer).toContainText("F5 g f x");
  await other.button("Show hint 1 of 2").click();
  await other.button("Reset").click();
  await expect(room.answer).toContainText("br end end");
  await other.button("Undo the reset").click();
  await other.page.close();
  await expect(room.answer).toContainText("F5 g f x");

  await room.mark("Marking");
  await room.button("Stop").click();
  await expect(room.marking).toContainText("Stopped");
  await room.mark("Marking");
  await page.reload();
  await expect(room.button("Show hint 2 of 2")).toBeVisible();
  await expect(room.answer).toContainText("F5 g f x");
  await expect(room.marking).toBeEmpty();

  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await room.write(CLOCK);
  await expect(page.getByRole("alert")).toContainText("storage is full");
  await room.mark("Correct");
  expect(await room.download("Download my answer")).toContain(CLOCK);
});

test("stored work and files of answers are read, and the playground gets a copy", async ({
  unvisited,
}) => {
  const { page } = unvisited;
  const record = `{"version":1,"value":{"answer":"${CLOCK}","hints":1,"passed":"${CLOCK}"}}`;
  await page.addInitScript(
    (it) => localStorage.setItem("horseplay.classroom.course.clock", it),
    record,
  );
  const room = await visit(page, "./#course");
  const answers = "horseplay answers 1\n## clock\n    other\n## fallback\n    let ask _ _ d = d";
  await room.choose("Load answers", "a.answers", Buffer.from(`\uFEFF${answers}`, "utf16le"));
  await expect(unvisited.notices).toContainText("Loaded 1 answer, not yet marked. Left out: 1");
  await expect(room.link("An endless clock")).toContainText("Solved");

  await room.link("When both sources are down").click();
  await room.button("Open in the playground").click();
  await expect(unvisited.verdict).toHaveText("Violated");
  await expect(unvisited.editor("Program")).toContainText("let ask _ _ d = d");
  await page.goBack();
  await expect(room.answer).toHaveText("let ask _ _ d = d");

  await page.goto(linkTo(EXERCISE).slice(0, -9));
  await expect(page.getByText("This link is damaged")).toBeVisible();
  await page.goto(linkTo(EXERCISE.replace("exercise 1", "exercise 2")));
  await expect(page.getByText("version 2 of the format")).toBeVisible();
});

test("a frame shows the exercise alone, even if storage is blocked", async ({
  unvisited: { page },
}) => {
  await page.addInitScript(() =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("blocked", "SecurityError");
      },
    }),
  );
  const teacher = await visit(page, "./#course/teach");
  await teacher.choose("Open a file", "even.exercise", EXERCISE);
  await expect(page.getByRole("region", { name: "Preview" })).toContainText("Even");
  const snippet = await teacher.handedOut("Frame");
  await page.evaluate((html) => (document.body.innerHTML = html), snippet);
  await expect(page.locator("iframe")).toHaveAttribute("title", 'Even <b>ticks</b> "twice"');

  const frame = page.frameLocator("iframe");
  const room = new Classroom(page, frame);
  await expect(frame.getByRole("alert")).toContainText("storage is blocked");
  await expect(frame.getByRole("banner")).toHaveCount(0);
  await room.write(EXERCISE.split("## solution\n")[1] ?? "");
  await room.mark("Correct");
  expect(await room.download("Download my answer")).toContain("## even");
});

test("the classroom passes axe in both themes, and fits 390 px", async ({
  unvisited: { page },
}) => {
  const room = new Classroom(page);
  await page.goto("./#course/clock");
  await room.button("Show hint 1 of 2").click();
  await room.mark("Not yet");
  await inspect(page);
  await room.write(CLOCK);
  await room.mark("Correct");
  await room.link("All exercises").click();
  await inspect(page);
  await room.link("write an exercise").click();
  await page.getByLabel("Start from").selectOption("The jump at a parameter");
  await expect(room.selfCheck).toContainText("step 9");
  await room.mark("Not yet");
  await inspect(page);
});
