import { expect } from "@playwright/test";
import { HOLDS, test, VIOLATED } from "./playground";

test("a pasted file fills both editors, and undo brings both back", async ({
  playground,
  page,
}) => {
  await playground.append("Scheme", "/* mine */");
  const before = await playground.download();
  await playground.paste("Automaton", VIOLATED);
  await expect(playground.verdict).toHaveText("Violated");
  await expect(playground.editor("Scheme")).toHaveText("%BEGINGS -> tick boom.%ENDG");
  await expect(playground.editor("Automaton")).toHaveText("%BEGINAq tick -> q.%ENDA");
  await page.keyboard.press("ControlOrMeta+z");
  await expect(playground.title).toHaveText("A first tree");
  expect(await playground.download()).toBe(before);
});

test("a pasted fragment goes where the cursor is", async ({ playground }) => {
  await playground.paste("Automaton", "/* a fragment */");
  await expect(playground.editor("Automaton")).toContainText("/* a fragment */%BEGINA");
  await expect(playground.editor("Scheme")).toContainText("Grow");
});

test("a dropped file is decoded, and downloads as the clean text", async ({ playground, page }) => {
  const bytes = [...Buffer.from(`\uFEFF${VIOLATED.replaceAll("\n", "\r\n")}`, "utf16le")];
  const dataTransfer = await page.evaluateHandle((contents) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(contents)], "dropped.hrs"));
    return transfer;
  }, bytes);
  await playground.editor("Scheme").dispatchEvent("drop", { dataTransfer });
  await expect(playground.verdict).toHaveText("Violated");
  expect(await playground.download()).toBe(VIOLATED);
});

test("a file over the size limit is refused, and the text stays", async ({ playground, page }) => {
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(65 << 20)], "huge.hrs"));
    return transfer;
  });
  await page.locator("body").dispatchEvent("drop", { dataTransfer });
  await expect(playground.notices).toContainText(
    "huge.hrs was not opened: it is larger than the limit of 64 MiB",
  );
  await expect(playground.editor("Scheme")).toContainText("Grow");
});

test("a file with its automaton first is read whole", async ({ playground }) => {
  const cut = VIOLATED.indexOf("%BEGINA");
  await playground.open(VIOLATED.slice(cut) + VIOLATED.slice(0, cut));
  await expect(playground.verdict).toHaveText("Violated");
});

test("choosing an example can be undone", async ({ playground }) => {
  await playground.append("Scheme", "/* mine */");
  await playground.pick("Data and case");
  await playground.button("Undo").click();
  await expect(playground.editor("Scheme")).toContainText("/* mine */");
});

test("edits outlast further examples, files and a reload", async ({ playground, page }) => {
  await playground.append("Scheme", "/* mine */");
  await playground.pick("Data and case");
  await playground.button("Next example").click();
  await expect(playground.title).toHaveText("Choice, made by name");
  await playground.open(HOLDS);
  await page.reload();
  await playground.pickDocument("A first tree");
  await expect(playground.editor("Scheme")).toContainText("/* mine */");
});
