import moduleUrl from "./generated/horseplay_bg.wasm?url";

let compiled: Promise<WebAssembly.Module> | undefined;

/** Compiled once, so that a new worker starts at once and without the network. */
export function compiledModule(): Promise<WebAssembly.Module> {
  compiled ??= compile().catch((error: unknown) => {
    compiled = undefined;
    throw error;
  });
  return compiled;
}

// Not `compileStreaming`, which fails on hosts that do not know the media type of wasm.
async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(moduleUrl);
  if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
  return WebAssembly.compile(await response.arrayBuffer());
}
