// The worker's entry. Its first message is the compiled module, and a later one may be Z3. Rust
// answers all the others.

import type { Request } from "./generated/Request";
import * as schemes from "./generated/schemes";
import * as whole from "./generated/whole";
import { causeOf, forgetOptions, start, type Z3Files } from "./z3";

export interface Compiled {
  module: WebAssembly.Module;
  /** If not, it is the small module of the first load. */
  isWhole: boolean;
}

export interface Equip extends Z3Files {
  kind: "equip";
}

/** The answer to `Equip`, with a clause that says why Z3 did not start, if it did not. */
export interface Equipped {
  kind: "equipped";
  fault: string | null;
}

/** The module was ended by a trap, after which its own code can no longer speak. */
export interface Trapped {
  kind: "trapped";
  message: string;
}

addEventListener("error", (event) => {
  event.preventDefault();
  postMessage({ kind: "trapped", message: event.message } satisfies Trapped);
});

addEventListener("message", (event: MessageEvent<Equip | Request>) => {
  forgetOptions();
  if (event.data.kind !== "equip") return;
  event.stopImmediatePropagation();
  void start(event.data)
    .then(() => null, causeOf)
    .then((fault) => postMessage({ kind: "equipped", fault } satisfies Equipped));
});

addEventListener(
  "message",
  ({ data: { module, isWhole } }: MessageEvent<Compiled>) => {
    const { initSync, serve } = isWhole ? whole : schemes;
    initSync({ module });
    serve();
  },
  { once: true },
);
