// The npm package, from `package/`.

import { generateDtsBundle } from "dts-bundle-generator";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig, type Plugin } from "vite";
import { embeddedFiles } from "./plugins/files.ts";
import { licences } from "./plugins/licences.ts";
import { script } from "./plugins/script.ts";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const read = (path: string): string => readFileSync(here(path), "utf8");

function manifest(): object {
  const { dependencies, engines, license } = JSON.parse(read("package.json")) as {
    dependencies: Record<string, string>;
    engines: object;
    license: string;
  };
  const field = (name: string) =>
    new RegExp(`^${name} = "(.*)"`, "m").exec(read("../Cargo.toml"))?.[1];
  return {
    name: "horseplay",
    version: field("version"),
    description: field("description"),
    license,
    type: "module",
    engines,
    sideEffects: false,
    types: "./index.d.ts",
    exports: { ".": { types: "./index.d.ts", node: "./node.js", default: "./browser.js" } },
    // One version, since the worker reaches into Z3's script.
    peerDependencies: { "z3-solver": dependencies["z3-solver"] },
    peerDependenciesMeta: { "z3-solver": { optional: true } },
  };
}

function types(): string {
  const output = { noBanner: true, exportReferencedTypes: false };
  return generateDtsBundle([{ filePath: here("package/browser.ts"), output }], {
    preferredConfigPath: here("package/tsconfig.json"),
  }).join("");
}

const papers: Plugin = {
  name: "horseplay:papers",
  generateBundle() {
    const files = {
      "package.json": `${JSON.stringify(manifest(), null, 2)}\n`,
      "index.d.ts": types(),
      "README.md": read("package/README.md"),
      LICENSE: read("../LICENSE"),
    };
    for (const [fileName, source] of Object.entries(files))
      this.emitFile({ type: "asset", fileName, source });
  },
};

export default defineConfig(async () => ({
  publicDir: false as const,
  plugins: [embeddedFiles(), licences({ hasFonts: false }), papers],
  define: {
    WORKER_SCRIPT: JSON.stringify(await script(new URL("src/core/worker.ts", import.meta.url))),
  },
  build: {
    outDir: "../release/package",
    emptyOutDir: true,
    minify: false,
    reportCompressedSize: false,
    lib: { entry: ["package/node.ts", "package/browser.ts"], formats: ["es" as const] },
    rolldownOptions: {
      external: [/^node:/],
      output: { chunkFileNames: "lib/[name].js" },
      checks: { bundlerTimings: false },
    },
  },
}));
