import { expect } from "@playwright/test";
import { Playground, test, VIOLATED } from "./playground";

test("text survives a reload straight after typing", async ({ playground, page }) => {
  await playground.append("Automaton", "/* mine */");
  await page.reload();
  await expect(playground.editor("Automaton")).toContainText("/* mine */");
});

test("a text that had its answer is checked again on arrival", async ({ playground, page }) => {
  await playground.open(VIOLATED);
  await expect(playground.verdict).toHaveText("Violated");
  await page.reload();
  await expect(playground.verdict).toHaveText("Violated");
});

test("a text whose check did not end is restored unchecked", async ({ playground, page }) => {
  await playground.startEndlessCheck();
  await expect(playground.verdict).toHaveText("Checking");
  await page.reload();
  await expect(playground.verdict).toHaveText("Not checked yet");
  await expect(playground.editor("Scheme")).toContainText("Grow");
});

for (const [fault, record] of Object.entries({
  "is damaged": '{"version":1,"value":{"dra',
  "has the wrong shape": '{"version":1,"value":{"draft":{"parts":["mine"]}}}',
  "is from a later version": '{"version":2,"value":"mine"}',
})) {
  test(`a record that ${fault} is reported and kept`, async ({ unvisited, page }) => {
    await page.addInitScript((stored) => localStorage.setItem("horseplay.draft", stored), record);
    await unvisited.visit();
    await expect(unvisited.notices).toContainText("cannot be read");
    expect(await unvisited.download("Download it")).toBe(record);
    await expect
      .poll(() => page.evaluate(() => localStorage.getItem("horseplay.draft")))
      .toContain("Grow");
    expect(await page.evaluate(() => Object.values<unknown>(localStorage))).toContain(record);
  });
}

test("blocked storage is reported, and the page still works", async ({ unvisited, page }) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Access is denied", "SecurityError");
      },
    });
  });
  await unvisited.visit();
  await unvisited.append("Scheme", "/* mine */");
  await expect(unvisited.notices).toContainText("will not survive a reload");
  expect(await unvisited.download()).toContain("/* mine */");
});

test("a text too large to store is reported", async ({ playground }) => {
  await playground.open(`${VIOLATED}/* ${"padding ".repeat(1_000_000)} */`);
  await expect(playground.verdict).toHaveText("Violated");
  await expect(playground.notices).toContainText("will not survive a reload");
});

test("an earlier text too large to store does not keep the present one from being saved", async ({
  playground,
  page,
}) => {
  await playground.open(`${VIOLATED}/* ${"padding ".repeat(1_000_000)} */`);
  await playground.append("Scheme", " ");
  await playground.pick("Data and case");
  await expect(playground.notices).toContainText("your earlier texts will not survive a reload");
  page.on("dialog", (question) => void question.accept());
  await playground.button("Examples").click();
  expect(await page.evaluate(() => localStorage.getItem("horseplay.draft"))).toContain("Amber");
  await playground.button("Delete mine.hrs").click();
  await page.keyboard.press("Escape");
  await expect(playground.notices).not.toContainText("will not survive");
});

test("a second tab does not destroy the first one's work", async ({
  playground,
  page,
  context,
}) => {
  const second = new Playground(await context.newPage());
  await second.visit();
  await playground.append("Scheme", "/* first tab */");
  await expect
    .poll(() => page.evaluate(() => localStorage.getItem("horseplay.draft")))
    .toContain("first tab");
  await page.close();
  await second.append("Scheme", "/* second tab */");
  await second.page.reload();
  await expect(second.editor("Scheme")).toContainText("second tab");
  await second.pick("A first tree", "Your earlier texts");
  await expect(second.editor("Scheme")).toContainText("first tab");
});
