// What `scripts/release` has built.

import { expect, type BrowserContext } from "@playwright/test";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test as base, type Playground } from "../playground";

const FOLDER = process.env.HORSEPLAY_RELEASE;
export const RELEASE = FOLDER
  ? pathToFileURL(`${FOLDER}/`)
  : new URL("../../../release/", import.meta.url);
export const SITE = new URL("site/", RELEASE);
export const DISK = new URL("disk/", RELEASE);

/** One example of each language, and then one that needs Z3. */
export const SAMPLES = [
  ["schemes/02-counterexample.hrs", "violated"],
  ["generators/01-genpower.gen", "holds"],
  ["staged/03-blatant-extrusion.nj", "violated"],
  ["boolean/03-lock.bool", "holds"],
  ["programs/02-file-left-open.ml", "violated"],
] as const;
export const NEEDS_Z3 = ["integers/01-number-first.ml", "holds"] as const;

export function example(path: string): Promise<Buffer> {
  return readFile(new URL(`../../../examples/${path}`, import.meta.url));
}

export async function expectVerdicts(
  playground: Playground,
  ...samples: (readonly [string, string])[]
): Promise<void> {
  for (const [path, expected] of samples) {
    const { verdict, status } = await playground.decide(await example(path), path);
    expect(verdict, `${path}: ${status}`).toBe(expected);
  }
}

/** Every address that is asked for from now on, by any page or worker. */
export function requestsOf(context: BrowserContext): string[] {
  const urls: string[] = [];
  context.on("request", (request) => urls.push(request.url()));
  return urls;
}

export function expectAllWithin(urls: readonly string[], folder: string): void {
  expect(urls.filter((url) => url.startsWith(folder))).not.toEqual([]);
  expect(urls.filter((url) => !url.startsWith(folder) && !/^(blob|data):/.test(url))).toEqual([]);
}

export const test = base.extend<{ scratch: string }>({
  serviceWorkers: "allow",
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  scratch: async ({}, use) => {
    const folder = await mkdtemp(join(tmpdir(), "horseplay é "));
    await use(folder);
    await rm(folder, { recursive: true });
  },
});
