// The static site.

import { defineConfig, type Plugin } from "vite";
import { fetchedFiles } from "./plugins/files.ts";
import { licences } from "./plugins/licences.ts";
import { offline } from "./plugins/offline.ts";

/** Opened from disk, the site would be a blank page. */
const ADVICE_ON_DISK = `if (location.protocol === "file:") document.body.append(
  "This copy of Horseplay needs a web server. The one in the release's folder 'disk' does not.");`;

const adviceOnDisk: Plugin = {
  name: "horseplay:advice-on-disk",
  transformIndexHtml: () => [{ tag: "script", children: ADVICE_ON_DISK, injectTo: "body" }],
};

export default defineConfig({
  base: "./",
  plugins: [fetchedFiles(), licences(), adviceOnDisk, offline()],
  build: {
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
  optimizeDeps: { exclude: ["z3-solver"] },
  server: { fs: { allow: [".", "../examples"] } },
});
