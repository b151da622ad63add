// The first visit, and how long the page's own thread stands still while a worker checks.

import { expect, type Locator } from "@playwright/test";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { bytesOf, FIRST_LOAD_BYTES, firstLoad, untilKept } from "../tests/first-load";
import { test } from "../tests/playground";
import { staticHost } from "../tests/static-host";
import { LARGE_INPUTS } from "./large-inputs";
import { printRow, spread } from "./timing";

const VISITS = 9;
const FIRST_VERDICT_MILLISECONDS = 1000;
const STALL_MILLISECONDS = 100;
/** What follows a verdict counts too: underlines, tints and saving. */
const MILLISECONDS_AFTERWARDS = 1500;

const KINDS = {
  Module: /\.wasm$/,
  Scripts: /\.js$/,
  Fonts: /\.woff2$/,
  "HTML and styles": /(\/|\.css|\.svg)$/,
};
const kilobytes = (bytes: number): string => `${Math.round(bytes / 1000).toLocaleString("en")} kB`;

test("the first visit", async ({ browser }) => {
  // As a real host does, it compresses each file once.
  const packed = new Map<string, Buffer>();
  const host = await staticHost((file, contents, response) => {
    if (!packed.has(file)) packed.set(file, gzipSync(contents));
    return response.setHeader("Content-Encoding", "gzip").end(packed.get(file));
  });
  const visits = [];
  for (let visit = 0; visit < VISITS; visit++) {
    const context = await browser.newContext({ serviceWorkers: "allow" });
    const page = await context.newPage();
    visits.push(await firstLoad(page, host.url));
    await untilKept(page);
    await context.close();
  }
  host.close();

  const [files = []] = visits.map((visit) => visit.files);
  for (const [kind, names] of Object.entries(KINDS))
    printRow(kind, kilobytes(bytesOf(files.filter(({ name }) => names.test(name)))));
  printRow("The first load", kilobytes(bytesOf(files)));
  const all = [...packed.values()].map(({ length }) => ({ bytes: length }));
  printRow("Fetched afterwards, for offline use", kilobytes(bytesOf(all) - bytesOf(files)));
  const times = visits.map((visit) => visit.milliseconds);
  const [median = "", , worst = ""] = spread(times);
  printRow("The first verdict", `${median}, and ${worst} at worst`);

  expect.soft(bytesOf(files)).toBeLessThanOrEqual(FIRST_LOAD_BYTES);
  expect.soft(Math.max(...times)).toBeLessThan(FIRST_VERDICT_MILLISECONDS);
});

/** The longest gap between the ticks of a timer, from a drop of `file`, or else a press of Check. */
function longestStall(check: Locator, file?: { name: string; text: string }): Promise<number> {
  return check.evaluate(
    async (button: HTMLElement, { file, afterwards }) => {
      const sleep = (time: number) => new Promise((resolve) => setTimeout(resolve, time));
      const dataTransfer = new DataTransfer();
      if (file) dataTransfer.items.add(new File([file.text], file.name));
      await sleep(200);

      let [longest, last, hasStarted] = [0, performance.now(), false];
      const timer = setInterval(() => {
        const now = performance.now();
        [longest, last] = [Math.max(longest, now - last), now];
      }, 4);
      await new Promise<void>((resolve) => {
        new MutationObserver((_, observer) => {
          const isBusy = document.querySelector('.result[data-busy="true"]') !== null;
          hasStarted ||= isBusy;
          if (isBusy || !hasStarted) return;
          observer.disconnect();
          resolve();
        }).observe(document.body, { subtree: true, attributeFilter: ["data-busy"] });
        if (file)
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        else button.click();
      });
      await sleep(afterwards);
      clearInterval(timer);
      return longest;
    },
    { file, afterwards: MILLISECONDS_AFTERWARDS },
  );
}

const FIGURE_2 = new URL("../../examples/integers/02-function-first.ml", import.meta.url);
const INPUTS = [
  ...LARGE_INPUTS,
  [
    "A program over integers, with the loading of Z3",
    "ml",
    "holds",
    readFileSync(FIGURE_2, "utf8"),
  ],
] as const;

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  for (const [what, extension, verdict, text] of INPUTS) {
    test(`stalls: ${what}`, async ({ playground, page }) => {
      const check = playground.button("Check");
      await untilKept(page);
      await page.getByLabel("Time limit").selectOption("1 min");
      const opening = await longestStall(check, { name: `large.${extension}`, text });
      const checking = await longestStall(check);
      printRow(
        what,
        kilobytes(text.length),
        ...[opening, checking].map((it) => `${it.toFixed(0)} ms`),
      );
      await expect(playground.verdict).toHaveText(new RegExp(verdict, "i"));
      expect.soft(Math.max(opening, checking)).toBeLessThan(STALL_MILLISECONDS);
    });
  }
});
