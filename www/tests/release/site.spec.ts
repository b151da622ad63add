import { expect, type Page } from "@playwright/test";
import { cp, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { writeServiceWorker } from "../../plugins/offline";
import { bytesOf, FIRST_LOAD_BYTES, firstLoad, untilKept } from "../first-load";
import { G1, Playground } from "../playground";
import { sendAsItIs, sendGzipped, staticHost, Z3_MODULE } from "../static-host";
import { expectVerdicts, NEEDS_Z3, SAMPLES, SITE, test } from "./release";

const cacheNames = (page: Page) => page.evaluate(() => caches.keys());

async function expectOffline(playground: Playground, text: string): Promise<void> {
  await playground.button("Help").click();
  await expect(playground.figure("Offline")).toContainText(text);
}

/** Puts a release in `folder`, in place of the last. Its scripts and modules have new names. */
async function deploy(folder: string, name: string): Promise<void> {
  await rm(folder, { recursive: true });
  await cp(SITE, folder, { recursive: true, filter: (file) => !Z3_MODULE.test(file) });
  const assets = (await readdir(join(folder, "assets"))).filter((it) => /\.(js|wasm)$/.test(it));
  const scripts = assets.filter((it) => it.endsWith(".js")).map((it) => `assets/${it}`);
  for (const path of ["index.html", ...scripts]) {
    let text = await readFile(join(folder, path), "utf8");
    for (const asset of assets) text = text.replaceAll(asset, `${name}-${asset}`);
    await writeFile(join(folder, path), text.replace("<html", `<html data-release="${name}"`));
  }
  for (const asset of assets)
    await rename(join(folder, "assets", asset), join(folder, "assets", `${name}-${asset}`));
  await writeServiceWorker(folder);
}

test("the first load is at most 1 MB, and after it every language works offline", async ({
  unvisited: playground,
  page,
}) => {
  const sent: string[] = [];
  const host = await staticHost((file, contents, response) => {
    sent.push(file);
    return (Z3_MODULE.test(file) ? sendAsItIs : sendGzipped)(file, contents, response);
  }, SITE);
  const { files } = await firstLoad(page, host.url);
  expect(bytesOf(files), JSON.stringify(files)).toBeLessThanOrEqual(FIRST_LOAD_BYTES);

  await expectOffline(playground, "opens in this browser without a network");
  expect(sent.filter((file) => file.includes("z3"))).toEqual([]);
  await playground.button("Keep Z3 now (35 MB)").click();
  await expect(playground.figure("Offline")).toContainText("Z3 is kept too");

  host.close();
  await playground.visit(`${host.url}index.html?from=slides`);
  await expectVerdicts(playground, ...SAMPLES, NEEDS_Z3);
  await expectOffline(playground, "Z3 is kept too");
});

test("a new release is taken whole or not at all, and an open tab keeps its own", async ({
  unvisited: old,
  context,
  scratch,
}) => {
  const host = await staticHost(sendAsItIs, pathToFileURL(`${scratch}/`));
  const foreign = ["another site", `horseplay ${host.url}copy/ release 0`];
  await deploy(scratch, "first");
  await old.visit(host.url);
  await old.page.evaluate((names) => Promise.all(names.map((it) => caches.open(it))), foreign);
  await untilKept(old.page);
  const releases = async (page: Page) =>
    (await cacheNames(page)).filter((name) => name.includes(`${host.url} release`));
  const [first] = await releases(old.page);

  const fresh = new Playground(await context.newPage());
  const html = fresh.page.locator("html");
  await test.step("a release with a file of another is not kept", async () => {
    await deploy(scratch, "torn");
    await writeFile(join(scratch, "licences.md"), "From some other release.");
    await fresh.visit(host.url);
    await expect(html).toHaveAttribute("data-release", "torn");
    await expectOffline(fresh, "could not keep a copy");
    expect(await releases(fresh.page)).toEqual([first]);
  });

  await test.step("the old tab loads a view and the whole module, which the host has dropped", async () => {
    await deploy(scratch, "second");
    await fresh.visit(host.url);
    await expectOffline(fresh, "opens in this browser without a network");
    await old.step(G1);
    expect(await releases(fresh.page)).toHaveLength(2);
  });

  await test.step("once that tab is closed its release goes, and nothing else does", async () => {
    await old.page.close();
    host.close();
    await fresh.visit(host.url);
    await expect(html).toHaveAttribute("data-release", "second");
    await expect.poll(() => cacheNames(fresh.page)).not.toContain(first);
    expect(await releases(fresh.page)).toHaveLength(1);
    expect(await cacheNames(fresh.page)).toEqual(expect.arrayContaining(foreign));
  });
});
