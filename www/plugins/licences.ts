// Vite lists the licences of the scripts that it bundles. This adds ours, the fonts' and the crates'.

import { execFileSync } from "node:child_process";
import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Plugin } from "vite";

const FILE = "licences.md";
const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const FONTS = join(ROOT, "www/node_modules/@fontsource-variable");

interface Crate {
  name: string;
  version: string;
  source: string | null;
  manifest_path: string;
}

function cargo(command: string): string {
  const words = `${command} --locked --quiet`.split(" ");
  return execFileSync("cargo", words, { cwd: ROOT, encoding: "utf8", maxBuffer: Infinity });
}

/** Where there is a choice of licences, MIT is taken. */
function entry(title: string, folder: string): string {
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying)/i.test(file));
  const file = files.find((name) => /mit/i.test(name)) ?? files[0];
  const text = file ? readFileSync(join(folder, file), "utf8") : "Its package has no licence file.";
  return `\n## ${title}\n\n${text.trim()}\n`;
}

function crates(): string[] {
  const linked = cargo(
    "tree --package horseplay-wasm --target wasm32-unknown-unknown --edges normal,no-proc-macro --prefix none",
  ).split("\n");
  const { packages } = JSON.parse(
    cargo("metadata --format-version 1 --filter-platform wasm32-unknown-unknown"),
  ) as { packages: (Crate & { license: string })[] };
  return packages
    .filter(({ name, version, source }) => source && linked.includes(`${name} v${version}`))
    .map((it) => entry(`${it.name} - ${it.version} (${it.license})`, dirname(it.manifest_path)));
}

export function licences({ hasFonts = true } = {}): Plugin {
  return {
    name: "horseplay:licences",
    apply: "build",
    config: () => ({ build: { license: { fileName: FILE } } }),
    writeBundle({ dir = "" }) {
      const fonts = hasFonts ? readdirSync(FONTS).map((font) => join(FONTS, font)) : [];
      const entries = fonts.map((font) => entry(`The typeface ${basename(font)}`, font));
      appendFileSync(join(dir, FILE), [entry("Horseplay", ROOT), ...entries, ...crates()].join(""));
    },
  };
}
