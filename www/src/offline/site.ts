import { RELEASE_TAG } from "./names";

export interface Site {
  scope: string;
  release: string;
}

/** This site, if it can be kept: not from disk, over plain HTTP or in another page's frame. */
export function keptSite(): Site | undefined {
  const release = document.querySelector<HTMLMetaElement>(`meta[name=${RELEASE_TAG}]`)?.content;
  const isAble = "serviceWorker" in navigator && "locks" in navigator && "caches" in window;
  if (!release || !isAble || window.self !== window.top) return undefined;
  return { scope: new URL(".", location.href).href, release };
}
