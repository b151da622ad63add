// The worker's entry. Its first message is the compiled module; Rust answers all the others.

import { initSync, serve } from "./generated/horseplay";

/** The module was ended by a trap, after which its own code can no longer speak. */
export interface Trapped {
  kind: "trapped";
  message: string;
}

addEventListener("error", (event) => {
  event.preventDefault();
  postMessage({ kind: "trapped", message: event.message } satisfies Trapped);
});

addEventListener(
  "message",
  (event: MessageEvent<WebAssembly.Module>) => {
    initSync({ module: event.data });
    serve();
  },
  { once: true },
);
