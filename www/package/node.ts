// The entry for Node.

import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { checker } from "./checker";

declare const WORKER_SCRIPT: string;

/** What a Web Worker has, and a thread of Node lacks. */
const PRELUDE = `{
  const { parentPort } = require("node:worker_threads");
  globalThis.postMessage = (message) => parentPort.postMessage(message);
  globalThis.addEventListener = (...listener) => parentPort.addEventListener(...listener);
  console.debug = () => {};
}`;

export const { check, certify } = checker({
  start(hear) {
    // The caller's flags, such as `--input-type`, are not for this script.
    const thread = new Worker(PRELUDE + WORKER_SCRIPT, { eval: true, execArgv: [] });
    thread.on("message", hear);
    thread.on("error", ({ message }) => hear({ kind: "trapped", message }));
    thread.unref();
    return {
      postMessage: (message) => thread.postMessage(message),
      terminate: () => void thread.terminate(),
    };
  },
  async read(location) {
    const file = String(location).startsWith("file:") ? new URL(location) : location;
    return new Blob([new Uint8Array(await readFile(file))]);
  },
  findZ3() {
    const require = createRequire(import.meta.url);
    const find = (extension: string) => require.resolve(`z3-solver/build/z3-built.${extension}`);
    try {
      return { script: find("js"), module: find("wasm") };
    } catch {
      throw new Error("the package `z3-solver` is not installed");
    }
  },
});
