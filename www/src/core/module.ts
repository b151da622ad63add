// The two modules. Each is compiled once, so that a new worker starts without the network.

import { compile, Download, type Fetching } from "./files/download";
import schemesFile from "./generated/schemes_bg.wasm?file";
import wholeFile from "./generated/whole_bg.wasm?file";
import type { Compiled } from "./worker";

const schemes = new Download("checker", [schemesFile], ([bytes]) => compile(bytes));
const whole = new Download("checker", [wholeFile], ([bytes]) => compile(bytes));

export async function compiledModule(
  mustBeWhole: boolean,
  onProgress: (progress: Fetching) => void,
): Promise<Compiled> {
  return mustBeWhole || whole.hasArrived
    ? { module: await whole.get(onProgress), isWhole: true }
    : { module: await schemes.get(), isWhole: false };
}
