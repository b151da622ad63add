import { expect } from "@playwright/test";
import { cp, rename } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  DISK,
  expectAllWithin,
  expectVerdicts,
  NEEDS_Z3,
  requestsOf,
  SAMPLES,
  SITE,
  test,
} from "./release";

test("the copy on disk checks every language, and reads Z3 only when it is needed", async ({
  unvisited: playground,
  page,
  context,
  scratch,
}) => {
  await cp(DISK, scratch, { recursive: true });
  const [folder, requests] = [pathToFileURL(`${scratch}/`).href, requestsOf(context)];
  await playground.visit(`${folder}index.html`);
  await expectVerdicts(playground, ...SAMPLES);
  expect(requests.filter((url) => url.includes("z3-built"))).toEqual([]);
  const fonts = await page.evaluate(async () =>
    [...(await document.fonts.ready)].map((it) => it.status),
  );
  expect(new Set(fonts)).toEqual(new Set(["loaded", "unloaded"]));

  const piece = join(scratch, "assets/z3-built-wasm/1.js");
  await rename(piece, `${piece}.lost`);
  await expectVerdicts(playground, [NEEDS_Z3[0], "the solver could not be loaded"]);
  await expect(playground.status).toContainText("1.js is missing from this copy");
  await rename(`${piece}.lost`, piece);
  await playground.button("Try again").click();
  await expect(playground.verdict).toHaveText("Holds");
  expectAllWithin(requests, folder);
});

test("the site, opened from disk by mistake, says which copy to open", async ({ page }) => {
  await page.goto(new URL("index.html", SITE).href);
  await expect(page.getByText("needs a web server")).toBeVisible();
});
