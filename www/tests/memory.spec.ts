import { expect } from "@playwright/test";
import { launchOptions } from "./browser";
import { test } from "./playground";

// A browser that gives a module 64 MiB, so that an allocation really fails.
test.use({ launchOptions: launchOptions("--js-flags=--wasm-max-mem-pages=1024") });

test("after exhausted memory the page says so, keeps the text and recovers", async ({
  playground,
}) => {
  await playground.append("Scheme", "/* mine */");
  await playground.startEndlessCheck();
  await expect(playground.verdict).toHaveText("Out of memory");
  await expect(playground.editor("Scheme")).toContainText("/* mine */");
  await playground.expectRecovery();
});
