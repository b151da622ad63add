import { defineConfig } from "@playwright/test";
import tests from "./playwright.config";

export default defineConfig({
  ...tests,
  testDir: "bench",
  testMatch: "screenshot.ts",
  use: { ...tests.use, viewport: { width: 1280, height: 730 } },
});
