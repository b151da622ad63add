// A teacher writes an exercise and hands it out, and a student solves it and begins the course.

import { expect, type Page } from "@playwright/test";
import { Classroom } from "../classroom";

const SOLUTION = "%BEGINA even a -> odd. odd a -> even. even end -> . %ENDA";

export const EXERCISE = `horseplay exercise 1
id: even
title: Even <b>ticks</b> "twice"
kind: automaton
credit: <script>document.title = "run"</script>

## statement
Accept an even number of \`a\`. <img src=x onerror="document.title='run'">

## hint
Count with <i>two</i> states.

## starter
%BEGINA any a -> any. any end -> . %ENDA

## solution
${SOLUTION}
`;

/** Gives the student's file of answers to {@link EXERCISE}. */
export async function walkAsTeacherAndStudent(page: Page, startUrl: string): Promise<string> {
  const room = new Classroom(page);
  await page.goto(`${startUrl}#course`);
  await room.link("write an exercise").click();

  await room.choose("Open a file", "even.exercise", EXERCISE.replace("## hint", "## hnit"));
  await expect(room.selfCheck).toContainText("did you mean ## hint?");
  await room.write(EXERCISE, page.getByRole("textbox", { name: "Exercise file" }));
  await expect(room.selfCheck).toContainText("accepts the tree a end");
  await expect(room.selfCheck.getByRole("heading")).toHaveText([
    "The solution passes",
    "The starter fails",
  ]);
  await expect(page.getByRole("region", { name: "Preview" })).toContainText("Even <b>ticks</b>");
  await expect(page.getByText("A static page cannot hide solutions.")).toBeVisible();

  await page.goto(await room.handedOut("Link"));
  await expect(page.getByRole("heading", { level: 2 })).toHaveText('Even <b>ticks</b> "twice"');
  await room.mark("Not yet");
  await expect(page.getByRole("img", { name: "The tree: a (end)" })).toBeVisible();
  await room.button("Show hint 1 of 1").click();
  await expect(page.getByRole("log", { name: "Hints" })).toContainText("<i>two</i>");
  await room.write(`${SOLUTION} /* <u>mine</u> */`);
  await room.mark("Correct");
  await page.getByLabel("Your name").fill("=<b>Student</b>");
  const answers = await room.download("Download my answer");
  expect(answers).toContain("name: =<b>Student</b>\n\n## even\n\n    %BEGINA even a");
  await expect(page.locator("main :is(b, i, u, img, script)")).toHaveCount(0);

  await page
    .getByRole("navigation", { name: "Pages" })
    .getByRole("link", { name: "Course" })
    .click();
  await room.link("An endless clock").click();
  await room.write("%BEGING S -> tick (tock (br end S)). %ENDG");
  await room.mark("Correct");
  await room.link("All exercises").click();
  await page.reload();
  await expect(room.link("An endless clock")).toContainText("Solved");
  await expect(page.getByText(/^1 of \d+ solved/)).toBeVisible();
  return answers;
}
