import { expect } from "@playwright/test";
import { execFile } from "node:child_process";
import { cp, readdir, readFile, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify, stripVTControlCharacters } from "node:util";
import { build } from "vite";
import { sendAsItIs, staticHost } from "../static-host";
import { NEEDS_Z3, RELEASE, SAMPLES, test } from "./release";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const MODULES = here("../../node_modules");

test("the npm tarball, installed elsewhere, has types and checks files in Node and through a bundler", async ({
  page,
  scratch,
}) => {
  async function run(command: string, ...words: string[]): Promise<string> {
    const ended = promisify(execFile)(command, words, { cwd: scratch });
    const { stdout, stderr } = await ended.catch((error: unknown) => {
      throw new Error(`${String(error)}\n${(error as { stdout: string }).stdout}`);
    });
    return stripVTControlCharacters(stdout + stderr);
  }
  const checkInNode = (...samples: (readonly [string, string])[]) => {
    const files = samples.map(([path, verdict]) => [here(`../../../examples/${path}`), verdict]);
    return run("node", "node.mjs", JSON.stringify(files));
  };

  await cp(here("consumer"), scratch, { recursive: true });
  await writeFile(join(scratch, "package.json"), "{}");
  const tarball = (await readdir(RELEASE)).find((file) => file.endsWith(".tgz")) ?? "no tarball";
  await run("npm", "install", "--offline", "--no-audit", fileURLToPath(new URL(tarball, RELEASE)));
  const installed = (file: string) =>
    readFile(join(scratch, "node_modules/horseplay", file), "utf8");
  expect(await installed("LICENSE")).toContain("MIT");

  const flags = "--strict --target es2022 --module nodenext --types node --typeRoots".split(" ");
  await run(join(MODULES, ".bin/tsc"), "node.mts", ...flags, join(MODULES, "@types"));
  expect(await checkInNode(...SAMPLES, [NEEDS_Z3[0], "unknown"])).toBe("Checked 6 files.\n");

  const [, firstExample = ""] = /```js\n(.*?)```/s.exec(await installed("README.md")) ?? [];
  expect(await run("node", "--input-type=module", "--eval", firstExample)).toBe("holds\ntrue\n");

  await symlink(join(MODULES, "z3-solver"), join(scratch, "node_modules/z3-solver"));
  expect(await checkInNode(NEEDS_Z3)).toBe("Checked 1 files.\n");

  await build({
    root: scratch,
    base: "./",
    configFile: false,
    logLevel: "error",
    build: { reportCompressedSize: false },
  });
  const host = await staticHost(sendAsItIs, pathToFileURL(`${scratch}/dist/`));
  await page.goto(host.url);
  await expect(page.locator("output")).toHaveText("violated,solver,holds");
  host.close();
});
