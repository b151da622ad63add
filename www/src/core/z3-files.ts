// Fetches Z3 from this site when it is first wanted, and keeps it for later workers and visits.

import glueFile from "z3-solver/build/z3-built.js?file";
import moduleFile from "z3-solver/build/z3-built.wasm?file";
import { keepSolver } from "../offline/solver";
import { compile, Download, type Fetching } from "./files/download";
import type { Z3Files } from "./z3";

const z3 = new Download("solver", [glueFile, moduleFile], async ([glue, bytes]) => {
  const files = { glue: await glue.text(), module: await compile(bytes) };
  void keepSolver([
    [glueFile.url, glue],
    [moduleFile.url, bytes],
  ]);
  return files;
});

export const Z3_URLS = [glueFile.url, moduleFile.url];

export async function z3Files(onProgress: (progress: Fetching) => void): Promise<Z3Files> {
  try {
    return await z3.get(onProgress);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    const advice = location.protocol === "file:" ? "" : ". Check your connection";
    throw new Error(`it could not be fetched (\`${cause}\`)${advice}`, { cause: error });
  }
}
