// Large files, brought in once however many workers wait for them.

import { nextTask } from "../../yielding";

const MILLISECONDS_OF_SILENCE = 30_000;
/** A fast host sends many chunks in that time, and to draw the bar for each would stall the page. */
const MILLISECONDS_BETWEEN_NEWS = 100;

export interface LargeFile {
  url: string;
  /** From the build, since a host that compresses the file gives another length or none. */
  bytes: number;
  open(signal: AbortSignal): Promise<ReadableStream<Uint8Array>>;
}

export interface Fetching {
  kind: "fetching";
  what: "checker" | "solver";
  bytes: number;
  total: number;
}

type Contents<Files> = { [Index in keyof Files]: Blob };

export class Download<const Files extends readonly LargeFile[], Result> {
  readonly #files: Files;
  readonly #finish: (contents: Contents<Files>) => Promise<Result>;
  readonly #listeners = new Set<(progress: Fetching) => void>();
  #latest: Fetching;
  #result: Promise<Result> | undefined;
  #hasArrived = false;
  #isNewsDue = false;

  constructor(
    what: Fetching["what"],
    files: Files,
    finish: (contents: Contents<Files>) => Promise<Result>,
  ) {
    this.#files = files;
    this.#finish = finish;
    const total = files.reduce((sum, { bytes }) => sum + bytes, 0);
    this.#latest = { kind: "fetching", what, bytes: 0, total };
  }

  get hasArrived(): boolean {
    return this.#hasArrived;
  }

  /** After a failure, the next call starts afresh. */
  async get(onProgress?: (progress: Fetching) => void): Promise<Result> {
    this.#result ??= this.#fetch().catch((error: unknown) => {
      this.#result = undefined;
      throw error;
    });
    // Z3 takes a moment to start even when it is here, and a module does not.
    if (!onProgress || (this.#hasArrived && this.#latest.what === "checker")) return this.#result;
    this.#listeners.add(onProgress);
    onProgress(this.#latest);
    try {
      return await this.#result;
    } finally {
      this.#listeners.delete(onProgress);
    }
  }

  #announce(bytes: number): void {
    this.#latest = { ...this.#latest, bytes };
    if (this.#isNewsDue) return;
    this.#isNewsDue = true;
    setTimeout(() => {
      this.#isNewsDue = false;
      for (const listener of this.#listeners) listener(this.#latest);
    }, MILLISECONDS_BETWEEN_NEWS);
  }

  async #fetch(): Promise<Result> {
    this.#announce(0);
    const contents: Blob[] = [];
    for (const file of this.#files)
      contents.push(await read(file, (bytes) => this.#announce(this.#latest.bytes + bytes)));
    const result = await this.#finish(contents as Contents<Files>);
    this.#hasArrived = true;
    return result;
  }
}

async function read(file: LargeFile, onChunk: (bytes: number) => void): Promise<Blob> {
  const connection = new AbortController();
  const giveUp = (): void => connection.abort(new Error("The download stalled"));
  let timer = setTimeout(giveUp, MILLISECONDS_OF_SILENCE);
  try {
    const stream = await file.open(connection.signal);
    const { readable, writable } = pacer((bytes) => {
      clearTimeout(timer);
      timer = setTimeout(giveUp, MILLISECONDS_OF_SILENCE);
      onChunk(bytes);
    });
    // `new Blob` and `slice` would have the page wait for the browser's own process.
    const contents = new Response(readable).blob();
    // The pipe has the real cause of a failure.
    await Promise.all([stream.pipeTo(writable), contents.catch(() => undefined)]);
    return await contents;
  } catch (error) {
    throw connection.signal.aborted ? connection.signal.reason : error;
  } finally {
    clearTimeout(timer);
  }
}

/** Passes one chunk in each task. The page's own thread copies and decodes them, and Z3 is large. */
function pacer(onChunk?: (bytes: number) => void): TransformStream<Uint8Array, Uint8Array> {
  return new TransformStream({
    transform(chunk, controller) {
      onChunk?.(chunk.length);
      controller.enqueue(chunk);
      return nextTask();
    },
  });
}

/** The media type is set here, since many hosts do not know that of wasm. */
export async function compile(bytes: Blob): Promise<WebAssembly.Module> {
  const headers = { "Content-Type": "application/wasm" };
  try {
    const stream = bytes.stream().pipeThrough(pacer());
    return await WebAssembly.compileStreaming(new Response(stream, { headers }));
  } catch (error) {
    if ((await bytes.slice(0, 4).text()) === "\0asm") throw error;
    // Some hosts answer for a missing file with a page of their own.
    throw new Error("What came is not the file that was asked for", { cause: error });
  }
}
