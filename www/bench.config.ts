import { defineConfig } from "@playwright/test";
import tests from "./playwright.config";

export default defineConfig({
  ...tests,
  testDir: "bench",
  testMatch: "*.bench.ts",
  workers: 1,
  reporter: "dot",
  use: { ...tests.use, viewport: { width: 1440, height: 900 } },
});
