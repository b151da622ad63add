// Names the built site by its contents, and writes the service worker that keeps it.

import { createHash } from "node:crypto";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { normalizePath, type Plugin } from "vite";
import { RELEASE_TAG, SERVICE_WORKER, type Release } from "../src/offline/names.ts";
import { script } from "./script.ts";

const ENTRY = new URL("../service-worker/main.ts", import.meta.url);
const SOLVER = "assets/z3-";

async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => normalizePath(relative(folder, join(entry.parentPath, entry.name))))
    .sort();
}

async function hashes(folder: string, paths: string[]): Promise<Release["files"]> {
  const files: Release["files"] = {};
  for (const path of paths) {
    const hash = createHash("sha256").update(await readFile(join(folder, path)));
    files[path] = `sha256-${hash.digest("base64")}`;
  }
  return files;
}

export async function writeServiceWorker(folder: string): Promise<void> {
  const paths = (await filesIn(folder)).filter((path) => path !== SERVICE_WORKER);
  const kept = paths.filter((path) => !path.startsWith(SOLVER));
  const unnamed = JSON.stringify(await hashes(folder, kept));
  const name = createHash("sha256").update(unnamed).digest("hex").slice(0, 16);

  const index = join(folder, "index.html");
  const tag = new RegExp(`(?<=<meta name="${RELEASE_TAG}" content=")\\w*`);
  await writeFile(index, (await readFile(index, "utf8")).replace(tag, name));

  const solver = paths.filter((path) => path.startsWith(SOLVER));
  const release: Release = { name, files: await hashes(folder, kept), solver };
  const code = await script(ENTRY, { RELEASE: JSON.stringify(release) });
  await writeFile(join(folder, SERVICE_WORKER), code);
}

export function offline(): Plugin {
  return {
    name: "horseplay:offline",
    apply: "build",
    transformIndexHtml: () => [
      { tag: "meta", attrs: { name: RELEASE_TAG, content: "unnamed" }, injectTo: "head" },
    ],
    writeBundle: {
      order: "post",
      handler: ({ dir = "" }) => writeServiceWorker(dir),
    },
  };
}
