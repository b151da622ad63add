// Starts the service worker, once the page has nothing better to do with the network.

import { signal } from "@preact/signals";
import { anyCoreIsBusy } from "../core/client";
import { Z3_URLS } from "../core/z3-files";
import { releaseName, SERVICE_WORKER } from "./names";
import { keptSite } from "./site";
import { lookForSolver } from "./solver";

const MILLISECONDS_BETWEEN_LOOKS = 500;

export const siteState = signal<"unable" | "keeping" | "kept" | "failed">("unable");

/** Whether the worker's files arrived. */
function installs(worker: ServiceWorker): Promise<boolean> {
  return new Promise((resolve) => {
    const look = (): void => {
      if (worker.state === "activated" || worker.state === "redundant")
        resolve(worker.state === "activated");
    };
    worker.addEventListener("statechange", look);
    look();
  });
}

function tidy(worker: ServiceWorker): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage("tidy", [port2]);
  return new Promise((resolve) => (port1.onmessage = resolve));
}

export async function keepForOffline(): Promise<void> {
  const site = keptSite();
  if (!site) return;
  siteState.value = "keeping";
  // While any tab holds this, the files of its release stay.
  const lock = releaseName(site.scope, site.release);
  navigator.locks
    .request(lock, { mode: "shared" }, () => new Promise(() => undefined))
    .catch(() => undefined);

  do await new Promise((resolve) => setTimeout(resolve, MILLISECONDS_BETWEEN_LOOKS));
  while (anyCoreIsBusy());

  try {
    await lookForSolver(site.scope, Z3_URLS);
    const registration = await navigator.serviceWorker.register(SERVICE_WORKER);
    // Without the network this fails, and the release that is kept stands.
    if (!registration.installing && !(await caches.has(lock)))
      await registration.update().catch(() => undefined);
    const newest = registration.installing ?? registration.waiting ?? registration.active;
    const isInstalled = newest !== null && (await installs(newest));
    if (isInstalled) await tidy(newest);
    siteState.value = isInstalled && (await caches.has(lock)) ? "kept" : "failed";
  } catch {
    siteState.value = "failed";
  }
}
