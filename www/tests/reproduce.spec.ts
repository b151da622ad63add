import { expect, type Page } from "@playwright/test";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inspect } from "./inspect";
import { walkAsEvaluator, rowOf } from "./journeys/evaluator";
import { HOLDS, test, VIOLATED } from "./playground";

const MARKUP = "<img src=x onerror=alert(1)>`a`.hrs";

function folderWith(name: string, files: Record<string, string | Buffer>): string {
  const folder = test.info().outputPath(name);
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
  return folder;
}

/** As the system drops it, for a script cannot put a folder into a drag. */
async function drop(page: Page, ...files: string[]): Promise<void> {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const) {
    await session.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data });
  }
}

test("an evaluator recomputes two papers, without Z3", async ({ unvisited: { page } }) => {
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  await walkAsEvaluator(page, "./");
  expect(requested.filter((url) => url.includes("z3-built"))).toEqual([]);
});

test("a run can be stopped, and a missing Z3 is no agreement", async ({ unvisited, page }) => {
  await page.route(/z3-built/, (route) => route.abort());
  await page.goto("./#reproduce/refinement");
  await unvisited.button("Run this paper").click();
  await expect(page.getByRole("alert")).toContainText("needs the solver Z3");
  await expect(unvisited.status).toHaveText("Stopped: 1 without answer, 30 not run");

  // Z3 never comes now, so the run is certain to be under way when it is stopped.
  await page.route(/z3-built/, () => undefined);
  await unvisited.button("Run all papers").press("Enter");
  await expect(page.getByText(/Row \d+ of \d+: d2/)).toBeVisible({ timeout: 100_000 });
  await unvisited.button("Stop").press("Enter");
  await expect(unvisited.status).toHaveText("Stopped: 86 agree, 31 not run, 34 without input");

  await page.getByRole("link", { name: "Direct style" }).press("Enter");
  await expect(page.getByRole("img", { name: /^Deciding Flow-n/ })).toBeVisible();
  await inspect(page);
  await rowOf(page, "Flow-4, indirect").getByRole("button", { name: "Open" }).press("Enter");
  await expect(unvisited.status).toContainText(/Holds.*for the program's scheme/);
});

test("a folder runs as the command's suite does", async ({ playground, page }) => {
  const rows = [
    "File\tVerdict\ttags",
    `${MARKUP}\tholds\t<b>tag</b>`,
    "./deep/../deep/wide.hors\tviolated",
    "",
    "=1+1.hrs\tholds",
    "faulty.hrs\terror",
    "missing.hrs\terror",
    "../outside.hrs\tholds",
  ];
  const folder = folderWith("<i>mine", {
    "expected.tsv": `\uFEFF${rows.join("\r\n")}`,
    [MARKUP]: HOLDS,
    "deep/wide.hors": Buffer.from(`\uFEFF${VIOLATED}`, "utf16le"),
    "=1+1.hrs": VIOLATED,
    "faulty.hrs": "%BEGING S -> G. %ENDG",
  });
  const finished = "Finished: 3 agree, 3 differ";
  await drop(page, folder);
  await expect(playground.status).toHaveText(finished);
  await expect(page.getByRole("heading", { name: "<i>mine" })).toBeVisible();
  await expect(rowOf(page, MARKUP)).toContainText(/<b>tag<\/b>agrees/);
  await expect(page.locator("main").locator("img, b, i")).toHaveCount(0);
  await expect(rowOf(page, "=1+1.hrs")).toContainText(/differs.*violated.*Expected holds/);
  await expect(rowOf(page, "missing.hrs")).toContainText(/differs.*not in the folder/);
  await expect(rowOf(page, "../outside.hrs")).toContainText(/differs.*outside the folder/);
  expect(await playground.download("Export as CSV")).toContain(
    `"suite","expected.tsv","'=1+1.hrs"`,
  );
  await inspect(page);

  const alert = page.getByRole("alert");
  await drop(page, folderWith("wrong", { "expected.tsv": "file\tverdict\na.hrs\tyes\n" }));
  await expect(alert).toContainText("wrong/expected.tsv, line 2: unknown variant yes");
  await drop(page, join(folder, "deep"));
  await expect(alert).toContainText("Cannot read deep/expected.tsv: it is not in the folder.");
  await drop(page, join(folder, "faulty.hrs"));
  await expect(alert).toContainText("Drop one folder");
  await expect(playground.status).toHaveText(finished);
  await drop(page, join(folder, "expected.tsv"), join(folder, MARKUP));
  await expect(playground.status).toHaveText("Finished: 1 agrees, 5 differ");

  await page.getByLabel("Choose a folder").setInputFiles(folder);
  await expect(playground.status).toHaveText(finished);
  await rowOf(page, MARKUP).getByRole("button", { name: "Open" }).click();
  await expect(playground.title).toHaveText(MARKUP);
  await expect(playground.verdict).toHaveText("Holds");
});
