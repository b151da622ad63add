// What a first visit costs, as the page's own timeline has it.

import { expect, type Page } from "@playwright/test";

export const FIRST_LOAD_BYTES = 1_000_000;

export interface FirstLoad {
  /** From the start of the navigation until the frame that shows the verdict has been painted. */
  milliseconds: number;
  /** As they came over the wire. The service worker's are not among them. */
  files: { name: string; bytes: number }[];
}

export async function firstLoad(page: Page, url: string): Promise<FirstLoad> {
  await page.addInitScript(() => {
    const shown = new Promise((resolve) => {
      new MutationObserver((_, observer) => {
        if (!document.querySelector(".status.holds")) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
      }).observe(document, { subtree: true, childList: true, attributes: true });
    });
    Reflect.set(window, "verdictShown", shown);
  });
  await page.goto(url, { waitUntil: "commit" });
  const milliseconds = await page.evaluate(() => Reflect.get(window, "verdictShown") as number);
  // Fonts for the verdict, and the analysis of the text, come just after it and count too.
  await page.waitForLoadState("networkidle");
  const files = await page.evaluate(() =>
    performance
      .getEntries()
      .filter((entry) => entry instanceof PerformanceResourceTiming)
      .map(({ name, encodedBodySize }) => ({ name, bytes: encodedBodySize })),
  );
  expect(files.filter(({ name, bytes }) => name.endsWith(".wasm") && bytes > 0)).not.toEqual([]);
  return { milliseconds, files };
}

export function bytesOf(files: readonly { bytes: number }[]): number {
  return files.reduce((sum, { bytes }) => sum + bytes, 0);
}

/** Waits until the service worker has the page's release, and answers for the page. */
export async function untilKept(page: Page): Promise<void> {
  const isKept = async (): Promise<boolean> => {
    const release = document.querySelector<HTMLMetaElement>("meta[name=horseplay-release]");
    const { active, installing, waiting } = await navigator.serviceWorker.ready;
    const hasCache = (await caches.keys()).some((name) =>
      name.endsWith(`release ${release?.content ?? ""}`),
    );
    return hasCache && !installing && !waiting && active?.state === "activated";
  };
  await expect.poll(() => page.evaluate(isKept), { intervals: [100] }).toBe(true);
}
