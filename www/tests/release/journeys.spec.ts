// Each kind of user's whole journey, in each way that the release can be opened.

import type { Page } from "@playwright/test";
import { untilKept } from "../first-load";
import { walkAsTeacherAndStudent } from "../journeys/classroom";
import { walkAsEvaluator } from "../journeys/evaluator";
import { walkAsVisitor } from "../journeys/visitor";
import { sendAsItIs, staticHost } from "../static-host";
import { DISK, expectAllWithin, requestsOf, SITE, test } from "./release";

const JOURNEYS: Record<string, (page: Page, url: string) => Promise<unknown>> = {
  "a teacher and a student": walkAsTeacherAndStudent,
  "a visitor": walkAsVisitor,
  "an evaluator": walkAsEvaluator,
};

for (const [who, walk] of Object.entries(JOURNEYS)) {
  test(`${who}, on a plain static host`, async ({ unvisited: { page }, context }) => {
    const [host, requests] = [await staticHost(sendAsItIs, SITE), requestsOf(context)];
    await walk(page, host.url);
    expectAllWithin(requests, host.url);
    host.close();
  });

  test(`${who}, offline after one visit`, async ({ unvisited, page, context }) => {
    const [host, requests] = [await staticHost(sendAsItIs, SITE), requestsOf(context)];
    await unvisited.visit(host.url);
    await untilKept(page);
    await page.goto("about:blank");
    host.close();
    await context.setOffline(true);
    await walk(page, host.url);
    expectAllWithin(requests, host.url);
  });

  test(`${who}, from disk`, async ({ unvisited: { page }, context }) => {
    const requests = requestsOf(context);
    await context.setOffline(true);
    await walk(page, new URL("index.html", DISK).href);
    expectAllWithin(requests, DISK.href);
  });
}
