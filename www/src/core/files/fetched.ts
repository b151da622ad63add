import type { LargeFile } from "./download";

/** A file of the site. */
export function fetched(url: string, bytes: number): LargeFile {
  return {
    url,
    bytes,
    async open(signal) {
      const { ok, status, statusText, body } = await fetch(url, { signal });
      if (!ok || !body) throw new Error(`${status} ${statusText}`.trim());
      return body;
    },
  };
}
