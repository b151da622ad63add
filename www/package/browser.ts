// The entry for bundlers. The package's types are made from this file.

import type { Heard } from "../src/core/channel";
import { checker } from "./checker";
import type { Certify, Check } from "./types";

declare const WORKER_SCRIPT: string;

let workerUrl: string | undefined;

const inBrowser = checker({
  start(hear, onFailure) {
    workerUrl ??= URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));
    const worker = new Worker(workerUrl);
    worker.onmessage = (event: MessageEvent<Heard>) => hear(event.data);
    worker.onerror = onFailure;
    return worker;
  },
  async read(location) {
    const response = await fetch(location);
    if (!response.ok) throw new Error(`${response.status} for ${response.url}`);
    return response.blob();
  },
  findZ3() {
    throw new Error("the option `z3` does not say where it is");
  },
});

/** Decides a scheme, a generator or a program. A fault in the text is the verdict `error`. */
export const check: Check = inBrowser.check;
/** Checks a certificate against its problem, without any search. */
export const certify: Certify = inBrowser.certify;

export type {
  Certification,
  CertifyOptions,
  CheckOptions,
  Diagnostic,
  Engine,
  Explanation,
  Language,
  Property,
  Report,
  Source,
  Verdict,
  Z3Location,
} from "./types";
