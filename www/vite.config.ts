// The static site.

import { defineConfig } from "vite";
import { fetchedFiles } from "./plugins/files.ts";
import { licences } from "./plugins/licences.ts";
import { offline } from "./plugins/offline.ts";

export default defineConfig({
  base: "./",
  plugins: [fetchedFiles(), licences(), offline()],
  build: {
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
    rolldownOptions: { checks: { pluginTimings: false } },
  },
  optimizeDeps: { exclude: ["z3-solver"] },
  server: { fs: { allow: [".", "../examples"] } },
});
