import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/browser";

const PORT = Number(process.env.HORSEPLAY_TEST_PORT ?? 4273);
// Not the root, so that every test also shows that the page works under a sub-path.
const BASE = "/some/where/";
const url = `http://127.0.0.1:${PORT}${BASE}`;

export default defineConfig({
  testDir: "tests",
  forbidOnly: true,
  // One leaves a core idle while it waits for its page. More would crowd the checks with time limits.
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  // A service worker would hide requests from `page.route`. The tests of the release allow it.
  use: { baseURL: url, launchOptions: launchOptions(), serviceWorkers: "block" },
  webServer: {
    // Without the flag, Vite refuses to start while `scripts/serve` runs.
    command: `vite preview --bypass-lock --host 127.0.0.1 --port ${PORT} --strictPort --base ${BASE}`,
    url,
  },
});
