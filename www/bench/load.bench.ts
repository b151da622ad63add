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
const kilobytes = (bytes: number): string =>
  `${Math.max(1, Math.round(bytes / 1000)).toLocaleString("en")} kB`;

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

interface Stalls {
  /** Until the new text is on the screen. Its check starts only then. */
  drawing: number;
  checking: number;
}

/** The longest gaps between the ticks of a timer, from a drop of `file`, or else a press of Check. */
function longestStalls(check: Locator, file?: { name: string; text: string }): Promise<Stalls> {
  return check.evaluate(
    async (button: HTMLElement, { file, afterwards }) => {
      const sleep = (time: number) => new Promise((resolve) => setTimeout(resolve, time));
      const dataTransfer = new DataTransfer();
      if (file) dataTransfer.items.add(new File([file.text], file.name));
      await sleep(200);

      const longest = { drawing: 0, checking: 0 };
      let phase: keyof Stalls = file ? "drawing" : "checking";
      let [last, hasStarted] = [performance.now(), false];
      const tick = () => {
        const now = performance.now();
        [longest[phase], last] = [Math.max(longest[phase], now - last), now];
      };
      const timer = setInterval(tick, 4);
      const send = Object.getOwnPropertyDescriptor(Worker.prototype, "postMessage")?.value as (
        message: unknown,
      ) => void;
      Worker.prototype.postMessage = function (message: { kind?: string }) {
        if (message.kind === "check" && phase === "drawing") {
          tick();
          phase = "checking";
        }
        send.call(this, message);
      };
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
      if (phase !== "checking") throw new Error("No worker was asked for a check");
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
      const first = await longestStalls(check, { name: `large.${extension}`, text });
      const second = await longestStalls(check);
      const stalls = [first.drawing, first.checking, second.checking];
      printRow(what, kilobytes(text.length), ...stalls.map((it) => `${it.toFixed(0)} ms`));
      await expect(playground.verdict).toHaveText(new RegExp(verdict, "i"));
      expect.soft(Math.max(first.checking, second.checking)).toBeLessThan(STALL_MILLISECONDS);
    });
  }
});
