// What the page, its service worker and their build agree on.

export const SERVICE_WORKER = "service-worker.js";
/** The name of the `meta` element that gives the page's release. */
export const RELEASE_TAG = "horseplay-release";

export interface Release {
  name: string;
  /** What is kept at once: each path with its hash. */
  files: Record<string, string>;
  /** What is kept once it has been wanted. */
  solver: string[];
}

/** Caches and locks belong to an origin, which other sites and other copies of this one may share. */
export function prefixOf(scope: string): string {
  return `horseplay ${scope} `;
}

/** The name of a release's cache, and of the lock that each of its open tabs holds. */
export function releaseName(scope: string, release: string): string {
  return `${prefixOf(scope)}release ${release}`;
}

/** Z3 outlasts a release, since it seldom changes. */
export function solverName(scope: string): string {
  return `${prefixOf(scope)}solver`;
}
