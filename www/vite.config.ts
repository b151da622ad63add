import { statSync } from "node:fs";
import { defineConfig } from "vite";

const Z3_MODULE = new URL("node_modules/z3-solver/build/z3-built.wasm", import.meta.url);

export default defineConfig({
  base: "./",
  define: { Z3_MODULE_BYTES: statSync(Z3_MODULE).size },
  build: { license: { fileName: "licences.md" } },
  server: { fs: { allow: [".", "../examples"] } },
});
