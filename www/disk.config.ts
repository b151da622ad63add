// The copy that opens from disk. There a browser runs no module script and fetches nothing.

import { defineConfig, type Plugin } from "vite";
import { scriptedFiles } from "./plugins/files.ts";
import { licences } from "./plugins/licences.ts";

const classicTags: Plugin = {
  name: "horseplay:classic-tags",
  transformIndexHtml: {
    order: "post",
    handler: (html) => html.replace('type="module"', "defer").replaceAll(" crossorigin", ""),
  },
};

export default defineConfig({
  base: "./",
  plugins: [scriptedFiles(), licences(), classicTags],
  build: {
    outDir: "../release/disk",
    emptyOutDir: true,
    modulePreload: false,
    cssCodeSplit: false,
    chunkSizeWarningLimit: Infinity,
    reportCompressedSize: false,
    rolldownOptions: {
      output: { format: "iife", codeSplitting: false },
      // Only Vite's preloading reads it, and one script has nothing to preload.
      transform: { define: { "import.meta": "{}" } },
      checks: { bundlerTimings: false },
    },
  },
});
