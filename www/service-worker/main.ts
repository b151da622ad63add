// Keeps one release of the site whole, for visits without a network.
//
// A tab never mixes releases, since all but its HTML is named by its contents. And it never loses
// a file, since a release is dropped only when no tab has it open. Workbox drops it at an update.

import { prefixOf, releaseName, solverName, type Release } from "../src/offline/names";

declare const self: ServiceWorkerGlobalScope;
declare const RELEASE: Release;

const INDEX = "index.html";
/** For a network that is there but does not answer, as in a lecture hall. */
const MILLISECONDS_OF_PATIENCE = 2000;

const { name, files, solver } = RELEASE;
const { scope } = self.registration;
const ownCache = releaseName(scope, name);

async function siteCaches(): Promise<string[]> {
  return (await caches.keys()).filter((cache) => cache.startsWith(prefixOf(scope)));
}

async function kept(path: string): Promise<Response | undefined> {
  for (const cacheName of path.startsWith("assets/") ? await siteCaches() : [ownCache]) {
    const response = await caches.match(scope + path, { cacheName });
    if (response) return response;
  }
  return undefined;
}

/** The hash refuses a file of another release, should the host change while this one is fetched. */
async function obtain(path: string, integrity: string): Promise<Response> {
  const response =
    (await kept(path)) ??
    (await fetch(scope + path, { integrity }).catch(() =>
      fetch(scope + path, { integrity, cache: "reload" }),
    ));
  // A new response, since one that was redirected cannot answer a navigation.
  return new Response(await response.blob());
}

async function install(): Promise<void> {
  const responses = await Promise.all(
    Object.entries(files).map(async ([path, hash]) => [path, await obtain(path, hash)] as const),
  );
  const cache = await caches.open(ownCache);
  await Promise.all(responses.map(([path, response]) => cache.put(scope + path, response)));
  await self.skipWaiting();
}

async function tidy(): Promise<void> {
  // Another site of this origin may have deleted every cache but its own.
  if (!(await caches.has(ownCache))) await install();

  const others = (await siteCaches()).filter((it) => it !== ownCache && it !== solverName(scope));
  if (self.registration.installing ?? self.registration.waiting) return;
  const locks = ((await navigator.locks.query()).held ?? []).map((lock) => lock.name ?? "");
  const open = locks.filter((lock) => lock.startsWith(prefixOf(scope)) && lock !== ownCache);
  for (const cache of others) if (!open.includes(cache)) await caches.delete(cache);

  if (open.length > 0) return;
  const cache = await caches.open(solverName(scope));
  for (const request of await cache.keys())
    if (!solver.includes(request.url.slice(scope.length))) await cache.delete(request);
}

/** The network comes first, so that a visitor who has one always gets the present release. */
async function navigate(request: Request): Promise<Response> {
  const fresh = fetch(request);
  const patience = new Promise<undefined>((resolve) =>
    setTimeout(resolve, MILLISECONDS_OF_PATIENCE),
  );
  const answer = await Promise.race([fresh, patience]).catch(() => undefined);
  if (answer && answer.status < 500) return answer;
  return (await kept(INDEX).catch(() => undefined)) ?? fresh;
}

async function serve(path: string, request: Request): Promise<Response> {
  return (await kept(path).catch(() => undefined)) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("message", (event) => {
  event.waitUntil(tidy().finally(() => event.ports[0]?.postMessage("done")));
});
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const path = request.url.slice(scope.length).replace(/[?#].*/s, "");
  if (path === "" || path === INDEX) event.respondWith(navigate(request));
  else if (Object.hasOwn(files, path) || path.startsWith("assets/"))
    event.respondWith(serve(path, request));
});
