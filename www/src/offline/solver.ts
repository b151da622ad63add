// Z3 is kept by the page, which has it in hand, and given back by the service worker.

import { signal } from "@preact/signals";
import { solverName } from "./names";
import { keptSite } from "./site";

export const solverState = signal<"absent" | "kept" | "refused">("absent");

export async function keepSolver(files: readonly (readonly [string, Blob])[]): Promise<void> {
  const site = keptSite();
  if (!site) return;
  try {
    const cache = await caches.open(solverName(site.scope));
    for (const [url, contents] of files)
      if (!(await cache.match(url))) await cache.put(url, new Response(contents));
    solverState.value = "kept";
  } catch {
    solverState.value = "refused";
  }
}

export async function lookForSolver(scope: string, urls: readonly string[]): Promise<void> {
  const cacheName = solverName(scope);
  const found = await Promise.all(urls.map((url) => caches.match(url, { cacheName })));
  if (found.every(Boolean)) solverState.value = "kept";
}
