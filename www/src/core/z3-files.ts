// Fetches Z3 from this site when it is first wanted, and keeps it for every later worker.

import glueUrl from "z3-solver/build/z3-built.js?url";
import moduleUrl from "z3-solver/build/z3-built.wasm?url";
import type { Z3Files } from "./z3";

/** From the build, since a host that compresses the file gives another length or none. */
declare const Z3_MODULE_BYTES: number;

const MILLISECONDS_OF_SILENCE = 30_000;

export interface Fetching {
  kind: "fetching";
  bytes: number;
  total: number;
}

let files: Promise<Z3Files> | undefined;
let latest: Fetching = { kind: "fetching", bytes: 0, total: Z3_MODULE_BYTES };
const listeners = new Set<(progress: Fetching) => void>();

function announce(bytes: number): void {
  latest = { ...latest, bytes };
  for (const listener of listeners) listener(latest);
}

async function get(url: string, signal: AbortSignal): Promise<Response> {
  const response = await fetch(url, { signal });
  if (!response.ok) throw new Error(`${response.status} ${response.statusText}`.trim());
  return response;
}

async function download(): Promise<Z3Files> {
  const connection = new AbortController();
  const giveUp = (): void => connection.abort(new Error("The download stalled"));
  let timer = setTimeout(giveUp, MILLISECONDS_OF_SILENCE);
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      clearTimeout(timer);
      timer = setTimeout(giveUp, MILLISECONDS_OF_SILENCE);
      announce(latest.bytes + chunk.length);
      output.enqueue(chunk);
    },
  });
  announce(0);
  try {
    const glue = await (await get(glueUrl, connection.signal)).text();
    const { body } = await get(moduleUrl, connection.signal);
    const bytes = await new Response(body?.pipeThrough(counter)).arrayBuffer();
    return { glue, module: await WebAssembly.compile(bytes) };
  } catch (error) {
    throw connection.signal.aborted ? connection.signal.reason : error;
  } finally {
    clearTimeout(timer);
  }
}

export async function z3Files(onProgress: (progress: Fetching) => void): Promise<Z3Files> {
  files ??= download().catch((error: unknown) => {
    files = undefined;
    throw error;
  });
  listeners.add(onProgress);
  onProgress(latest);
  try {
    return await files;
  } finally {
    listeners.delete(onProgress);
  }
}
