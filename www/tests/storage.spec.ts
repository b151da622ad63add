import { expect, type Page } from "@playwright/test";
import { readFileSync } from "node:fs";
import { test, VIOLATED } from "./playground";

const FORMAT_1 = Object.entries(
  JSON.parse(readFileSync(new URL("stored/storage-1.json", import.meta.url), "utf8")) as object,
).map(([key, record]) => [key, JSON.stringify(record)] as const);

/** Puts records in storage before the first visit; with `room`, it fills all but that much. */
async function store(page: Page, records: (readonly [string, string])[], room?: number) {
  await page.addInitScript(
    ({ records, room }) => {
      if (localStorage.length > 0) return;
      for (const record of records) localStorage.setItem(...record);
      if (room === undefined) return;
      let filling = "";
      for (let size = 2 ** 23; size >= 1; size /= 2) {
        try {
          localStorage.setItem("filling", filling + "x".repeat(size));
          filling += "x".repeat(size);
        } catch {
          // Half as much may fit.
        }
      }
      localStorage.setItem("filling", filling.slice(room));
    },
    { records, room },
  );
}

const keys = (page: Page) => page.evaluate(() => Object.keys(localStorage));

test("a reload keeps the last keystroke, and checks only a text that had its answer", async ({
  playground,
  page,
}) => {
  await playground.append("Automaton", "/* mine */");
  await page.reload();
  await expect(playground.editor("Automaton")).toContainText("/* mine */");

  await playground.startEndlessCheck();
  await expect(playground.verdict).toHaveText("Checking");
  await page.reload();
  await expect(playground.verdict).toHaveText("Not checked yet");

  await playground.open(VIOLATED);
  await expect(playground.verdict).toHaveText("Violated");
  await page.reload();
  await expect(playground.verdict).toHaveText("Violated");
});

test("a text that crashes the analysis, or the whole tab, cannot trap the page", async ({
  unvisited: playground,
  page,
}) => {
  // The adapter panics on a request that it cannot read.
  await page.addInitScript(() => {
    const send = Reflect.get(Worker.prototype, "postMessage") as (message: unknown) => void;
    Worker.prototype.postMessage = function (message: { text?: string }) {
      const isPoisoned = message.text?.includes("poison") ?? false;
      if (isPoisoned) Object.assign(window, { poisoned: true });
      send.call(this, isPoisoned ? { kind: "garbled" } : message);
    };
  });
  await playground.visit();
  await playground.open("let main n = fun% x -> x (* poison *)", "bad.nj");
  await expect(playground.notices).toContainText("failed while reading this text");
  await page.reload();
  await expect(playground.notices).toContainText("not underlined until you edit or check it");
  await expect(playground.verdict).toHaveText("Not checked yet");
  await page.waitForFunction(() => sessionStorage.getItem("horseplay.arriving") === null);
  expect(await page.evaluate(() => "poisoned" in window)).toBe(false);
  await playground.editor("Staged program").fill("let main n = missing");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("missing");

  // A tab that dies while it opens a text leaves this mark behind.
  await page.addInitScript(() => sessionStorage.setItem("horseplay.arriving", ""));
  await page.reload();
  await expect(playground.title).toHaveText("A first tree");
  await playground.button("Open it anyway").click();
  await expect(playground.editor("Staged program")).toHaveText("let main n = missing");
});

test("what format 1 stored opens whole, even with little room", async ({ unvisited, page }) => {
  await store(page, FORMAT_1, 700);
  await unvisited.visit();
  await expect(unvisited.editor("Scheme")).toContainText("the present text");
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  expect((await keys(page)).filter((key) => /draft|earlier/.test(key))).toEqual([]);

  await page.reload();
  await unvisited.button("Back to the generator").click();
  await expect(unvisited.editor("Generator")).toContainText("my generator");
  await expect(page.getByLabel("Property")).toHaveValue("typed");
  await expect(page.getByLabel("Candidate types")).toHaveValue("int -> int");
  await unvisited.pickDocument("A first tree");
  await expect(unvisited.editor("Scheme")).toContainText("an edited example");
  await unvisited.button("Reset").click();
  await expect(unvisited.editor("Scheme")).toContainText("Grow");
  await unvisited.button("Documents").click();
  await expect(unvisited.documents).toHaveCount(3);
});

test("full storage is said, loses no old record, and takes the text once there is room", async ({
  unvisited,
  page,
}) => {
  await store(page, FORMAT_1, 0);
  await unvisited.visit();
  await expect(unvisited.notices).toContainText("storage is full");
  const kept = await page.evaluate(() => Object.entries<string>(localStorage));
  expect(kept).toEqual(expect.arrayContaining(FORMAT_1));

  await page.evaluate(() =>
    localStorage.setItem("filling", localStorage.getItem("filling")?.slice(5000) ?? ""),
  );
  await unvisited.open(`${VIOLATED}/* ${"padding ".repeat(1000)} */`, "huge.hrs");
  await unvisited.button("Documents").click();
  await expect(unvisited.documents.first()).toContainText("Not saved");
  await unvisited.button("Delete huge.hrs").click();
  await page.keyboard.press("Escape");
  await expect(unvisited.notices).not.toContainText("storage is full");
});

test("records that cannot be read are reported and kept", async ({ unvisited, page }) => {
  const newer = ["horseplay.document.b", '{"version":3,"value":"mine"}'] as const;
  const damaged = [
    ["horseplay.document.a", '{"version":2,"value":{"draft":{"parts":["mine"]},"stamps":[]}}'],
    ["horseplay.earlier", '{"version":1,"value":[null]}'],
    ["horseplay.draft", '{"version":1,"value":{"dra'],
  ] as const;
  await store(page, [newer, ...damaged]);
  await unvisited.visit();
  await expect(unvisited.notices).toContainText("cannot be read");
  expect(await unvisited.download("Download it")).toBe(damaged[2][1]);
  const kept = await page.evaluate(() => Object.entries<string>(localStorage));
  expect(kept).toContainEqual(newer);
  for (const [, record] of damaged) expect(kept.map(([, value]) => value)).toContain(record);
});

test("blocked storage is reported, and the page still works", async ({ unvisited, page }) => {
  await page.addInitScript(() => {
    for (const area of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, area, {
        get() {
          throw new DOMException("Access is denied", "SecurityError");
        },
      });
    }
  });
  await unvisited.visit();
  await expect(unvisited.notices).toContainText("will not survive a reload");
  await unvisited.append("Scheme", "/* mine */");
  await unvisited.pick("Data and case");
  await unvisited.pickDocument("A first tree");
  expect(await unvisited.download()).toContain("/* mine */");
});
