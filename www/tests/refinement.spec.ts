// Programs over integers. Z3 is slow to load, so few pages do many things.

import { expect, type Page } from "@playwright/test";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { inspect } from "./inspect";
import { test } from "./playground";
import { sendAsItIs, staticHost, Z3_MODULE } from "./static-host";

const SERIES = "Programs over integers";
const FIGURE_2 = "The function comes first";

/** Makes the next query in each present worker end as Z3 does without memory, or never end. */
async function spoilQueries(page: Page, how: "abort" | "hang"): Promise<void> {
  const spoil = (how: string): void => {
    const encode = Reflect.get(TextEncoder.prototype, "encode");
    TextEncoder.prototype.encode = function (text) {
      if (!text?.startsWith("(reset)")) return encode.call(this, text);
      while (how === "hang") performance.now();
      throw new WebAssembly.RuntimeError("Aborted(Cannot enlarge memory arrays (OOM))");
    };
  };
  await Promise.allSettled(page.workers().map((worker) => worker.evaluate(spoil, how)));
}

test("Z3 is fetched once, when needed, and gives types, rounds and inputs", async ({
  unvisited: playground,
  page,
}) => {
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  let sendTheRest = (): void => undefined;
  const host = await staticHost((file, contents, response) => {
    if (!Z3_MODULE.test(file)) return sendAsItIs(file, contents, response);
    const packed = gzipSync(contents, { level: 1 });
    response.writeHead(200, { "Content-Encoding": "gzip", "Content-Length": packed.length });
    sendTheRest = () => void response.end(packed.subarray(packed.length >> 1));
    return response.write(packed.subarray(0, packed.length >> 1));
  });
  const signatures = page.locator(".signature");
  const round = page.getByRole("region", { name: "This round" });
  const program = page.getByRole("textbox", { name: "Program of this round" });

  await test.step("a failure on small inputs needs no solver", async () => {
    await playground.visit(host.url);
    await playground.pick("A shift the wrong way", SERIES);
    await expect(playground.verdict).toHaveText("Violated");
    await playground.button("Step through it").click();
    await playground.button("To the end").click();
    await expect(playground.narration).toContainText("the assertion fails");
    await playground.show("Rounds");
    await expect(playground.figure("No rounds")).toContainText("Small inputs");
    await playground.show("Result");
    expect(requests.filter((url) => url.includes("z3"))).toEqual([]);
  });

  await test.step("the download shows its progress, and outlasts the time limit and Stop", async () => {
    await page.getByLabel("Time limit").selectOption("1 s");
    await playground.pick(FIGURE_2, SERIES);
    const bar = page.getByRole("progressbar", { name: "Fetching Z3" });
    const share = (): Promise<number> => bar.evaluate((it: HTMLProgressElement) => it.position);
    await expect.poll(share).toBeGreaterThan(0.2);
    await page.waitForTimeout(1600);
    expect(await share()).toBeLessThan(0.8);
    await playground.button("Stop").click();
    await expect(playground.verdict).toHaveText("Stopped");
    await page.getByLabel("Time limit").selectOption("1 min");
    await playground.button("Check").click();
    await expect(bar).toBeVisible();
    sendTheRest();
    await expect(playground.verdict).toHaveText("Holds");
  });

  await test.step("the types stand in the result and in the editor, until an edit", async () => {
    await expect(playground.status).toContainText("Independently checked");
    await expect(playground.figure("Types").getByRole("row").first()).toContainText(/wander:∀/);
    await expect(signatures).toHaveText([/^wander: ∀/, /^not_below: /, /^main: /]);
    await inspect(page, "main");
    await playground.append("Program", " ");
    await expect(signatures.first()).toHaveCSS("text-decoration-line", "line-through");
    await page.keyboard.press("Backspace");
    await expect(signatures.first()).toHaveCSS("text-decoration-line", "none");
    const certificate = await playground.download("Download certificate");
    await playground.choose("Check a certificate", "mine.cert", certificate);
    await expect(playground.verdict).toHaveText("Valid certificate: holds");
  });

  await test.step("Figure 2 has types only with extra parameters", async () => {
    const extraParameters = page.getByRole("switch", { name: "Extra parameters" });
    await extraParameters.uncheck();
    await expect(playground.verdict).toHaveText("Unknown");
    await expect(playground.status).toContainText("without extra parameters");
    await expect(signatures).toHaveCount(0);
    await playground.show("Rounds");
    await expect(round).toContainText("There are no extra parameters");
    await expect(program.locator(".extra")).toHaveCount(0);
    await playground.figure("Counterexample").getByRole("button").last().click();
    await expect(playground.lit.first()).toContainText("assert");

    await extraParameters.check();
    await expect(program.locator(".extra").first()).toBeVisible();
    await page.keyboard.press("End");
    await expect(round).toContainText("Holds");
    await expect(program.locator("ins").last()).toHaveText("[start]");
    await expect(playground.figure("New predicates")).toContainText("wander");
    await page.keyboard.press("ArrowLeft");
    await expect(round).toContainText("spurious");
    await inspect(page, ".stage");
    // A link brings back the round, and the switch.
    const [link, position] = [await playground.share(), await playground.position.innerText()];
    await extraParameters.uncheck();
    await page.evaluate((address) => location.assign(address), link);
    await expect(extraParameters).toBeChecked();
    await expect(playground.position).toHaveText(position);
    await playground.show("Result");
    await expect(playground.verdict).toHaveText("Holds");
  });

  await test.step("a query that never ends is held to the time limit", async () => {
    await spoilQueries(page, "hang");
    await page.getByLabel("Time limit").selectOption("1 s");
    await playground.button("Check").click();
    await expect(playground.status).toContainText("The time limit passed");
    await page.getByLabel("Time limit").selectOption("1 min");
  });

  await test.step("the solver finds the one input that fails", async () => {
    await playground.pick("One failing input in a million", SERIES);
    await expect(playground.figure("Counterexample")).toContainText("164606");
    await playground.button("Step through it").click();
    await playground.button("To the end").click();
    await expect(playground.figure("Variables")).toContainText("price=987654");
    await playground.show("Result");
  });

  await test.step("a solver that dies gives no verdict, and is replaced", async () => {
    await spoilQueries(page, "abort");
    await playground.button("Check").click();
    await expect(playground.verdict).toHaveText("Unknown");
    await expect(playground.status).toContainText("it ran out of memory");
    await playground.button("Try again").click();
    await expect(playground.verdict).toHaveText("Violated");
  });

  expect(requests.filter((url) => Z3_MODULE.test(url))).toHaveLength(1);
  expect(requests.filter((url) => url.startsWith("http") && !url.startsWith(host.url))).toEqual([]);
  host.close();
});

test("without Z3 the page says why, other languages work, and it can try again", async ({
  playground,
  page,
}) => {
  await page.route(Z3_MODULE, (route) => route.fulfill({ status: 503 }));
  await playground.pick(FIGURE_2, SERIES);
  await expect(playground.verdict).toHaveText("The solver could not be loaded");
  await expect(playground.status).toContainText("503");
  await playground.show("Rounds");
  await expect(playground.figure("Not drawn")).toContainText("needs the solver Z3");
  await playground.pick("A counterexample");
  await expect(playground.verdict).toHaveText("Violated");

  await page.unrouteAll();
  const refuseMemory = (): void => {
    Reflect.set(WebAssembly, "Memory", function () {
      throw new RangeError("WebAssembly.Memory(): could not allocate memory");
    });
  };
  await Promise.allSettled(page.workers().map((worker) => worker.evaluate(refuseMemory)));
  await playground.pick("One failing input in a million", SERIES);
  await expect(playground.status).toContainText("it ran out of memory");
  await playground.button("Try again").click();
  await expect(playground.verdict).toHaveText("Violated");
});

test("the built site keeps the licence of Z3", () => {
  const licences = readFileSync(new URL("../dist/licences.md", import.meta.url), "utf8");
  expect(licences).toMatch(/## z3-solver[^#]*Microsoft Corporation/);
});
