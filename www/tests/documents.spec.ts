import { expect, type Page } from "@playwright/test";
import { HOLDS, Playground, test } from "./playground";

function stored(page: Page): Promise<string> {
  return page.evaluate(() => Object.values<unknown>(localStorage).join());
}

test("documents are begun, renamed, deleted, brought back and reset", async ({
  playground,
  page,
}) => {
  const kinds = ["recursion scheme", "code generator", "staged program", "Boolean program"];
  for (const kind of [...kinds, "ML program", "recursion scheme"]) {
    await playground.button("Documents").click();
    await playground.button(`New ${kind}`).click();
    await expect(playground.verdict).toHaveText("Holds");
  }
  await expect(playground.title).toHaveText("untitled-2.hrs");
  await playground.rename("untitled-2.hrs", " my work ");
  await playground.paste("Scheme", `/* pasted */ ${HOLDS}`);
  await expect(playground.editor("Scheme")).toContainText("/* pasted */");
  await expect(playground.title).toHaveText("my work.hrs");

  await playground.button("Documents").click();
  await playground.button("Delete untitled.gen").click();
  await playground.button("Delete my work.hrs").press("Enter");
  await expect(playground.button("Undo deleting my work.hrs")).toBeFocused();
  expect(await stored(page)).not.toContain("pasted");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Escape");

  // A file is reset to what was opened, and the reset can be undone even after a reload.
  await playground.open(HOLDS);
  await playground.append("Automaton", "/* mine */");
  await playground.button("Reset").click();
  expect(await playground.download()).toBe(HOLDS);
  await page.reload();
  await playground.button("Undo reset").click();
  await expect(playground.editor("Automaton")).toContainText("/* mine */");

  await playground.button("Documents").click();
  await expect(playground.documents.locator("strong")).toHaveText(
    ["mine.hrs", "my work.hrs"].concat(["ml", "bool", "nj", "hrs"].map((it) => `untitled.${it}`)),
  );
  expect(await playground.download("Download my work.hrs")).toContain("/* pasted */");
});

test("two tabs lose nothing, on different documents or on one", async ({
  playground: first,
  page,
  context,
}) => {
  await first.open(HOLDS, "both.hrs");
  await expect.poll(() => stored(page)).toMatch(/(?=.*both.hrs)(?=.*"answered":true)/);
  const second = new Playground(await context.newPage());
  // It can be made to miss what the other does, as one that is asleep would.
  await second.page.addInitScript(() => {
    addEventListener("storage", (event) => "deaf" in window && event.stopImmediatePropagation());
  });
  await second.visit();
  await expect(second.title).toHaveText("both.hrs");

  await first.append("Scheme", "/* one */");
  await expect(second.editor("Scheme")).toContainText("/* one */");
  await second.append("Scheme", "/* two */");
  await expect(first.editor("Scheme")).toContainText("/* one *//* two */");

  await second.page.evaluate(() => Object.assign(window, { deaf: true }));
  await first.append("Scheme", "/* left */");
  await expect.poll(() => stored(second.page)).toContain("left");
  await second.append("Scheme", "/* right */");
  await expect(second.notices).toContainText("Both versions are under Documents");
  await expect(second.title).toHaveText("both-2.hrs");

  // They are on different documents now, and each comes back to its own.
  await first.append("Scheme", "/* more */");
  await page.reload();
  await expect(first.editor("Scheme")).toContainText("/* two *//* left *//* more */");
  await first.pickDocument("both-2.hrs");
  await expect(first.editor("Scheme")).toContainText("/* two *//* right */");

  // A write from the same moment lands on top of this tab's, without having seen it.
  const [key, older] = await page.evaluate(
    () => Object.entries<string>(localStorage).find(([, it]) => it.includes("both-2.hrs")) ?? [],
  );
  await first.append("Scheme", "/* overtaken */");
  await expect.poll(() => stored(second.page)).toContain("overtaken");
  const blind = [key ?? "", older?.replace("right", "blind") ?? ""] as const;
  await second.page.evaluate((entry) => localStorage.setItem(...entry), blind);
  await expect(first.notices).toContainText("Both versions");
  await expect.poll(() => stored(page)).toMatch(/(?=.*overtaken)(?=.*blind)/);
});
