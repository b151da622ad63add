// One worker for all calls, which take turns. It is the page's worker, with the whole module.

import { Channel, type Failure, type Supplier } from "../src/core/channel";
import { compile, Download } from "../src/core/files/download";
import type { Reply } from "../src/core/generated/Reply";
import type { Request } from "../src/core/generated/Request";
import wholeFile from "../src/core/generated/whole_bg.wasm?file";
import type { Z3Files } from "../src/core/z3";
import { extensionOf } from "../src/format";
import type { CertifyOptions, Language, Z3Location } from "./types";

export interface Platform {
  start: Supplier["start"];
  read(location: string | URL): Promise<Blob>;
  /** Throws a clause that says how to get Z3, if it is not to be found. */
  findZ3(): Z3Location;
}

/** Long enough to be none: its only job is to keep Node running. */
const MILLISECONDS_AWAKE = 2 ** 30;

export class Session {
  readonly #platform: Platform;
  readonly #channel: Channel;
  #lastTurn: Promise<unknown> = Promise.resolve();
  /** As the present call gives it. */
  #z3Location: Z3Location | undefined;
  #z3: Z3Files | undefined;

  constructor(platform: Platform) {
    const whole = new Download("checker", [wholeFile], ([bytes]) => compile(bytes));
    this.#platform = platform;
    this.#channel = new Channel({
      start: platform.start,
      module: async () => ({ module: await whole.get(), isWhole: true }),
      solver: async () => (this.#z3 ??= await this.#loadZ3()),
    });
  }

  /** Decodes `bytes`, and asks what `question` makes of their text. */
  ask<R extends Request>(
    bytes: Uint8Array,
    { name = "", language, signal, z3 }: CertifyOptions,
    question: (text: string, language: Language) => R,
  ): Promise<Extract<Reply, { kind: R["kind"] }> | Failure> {
    return this.#inTurn(signal, async () => {
      this.#z3Location = z3;
      const extension = extensionOf(name);
      const file = await this.#channel.ask({ kind: "read", extension, bytes });
      if (file.kind === "failure") return file;
      return this.#channel.ask(question(file.parts.join(""), language ?? file.language));
    });
  }

  #inTurn<Result>(signal: AbortSignal | undefined, work: () => Promise<Result>): Promise<Result> {
    signal?.throwIfAborted();
    return new Promise((resolve, reject) => {
      let isUnderway = false;
      const abort = (): void => {
        reject(signal?.reason as Error);
        if (isUnderway) this.#channel.close();
      };
      signal?.addEventListener("abort", abort);
      const awake = setTimeout(() => undefined, MILLISECONDS_AWAKE);
      this.#lastTurn = this.#lastTurn.then(async () => {
        isUnderway = true;
        if (!signal?.aborted) await work().then(resolve, reject);
        signal?.removeEventListener("abort", abort);
        clearTimeout(awake);
      });
    });
  }

  async #loadZ3(): Promise<Z3Files> {
    const { script, module } = this.#z3Location ?? this.#platform.findZ3();
    try {
      const glue = await (await this.#platform.read(script)).text();
      return { glue, module: await compile(await this.#platform.read(module)) };
    } catch (error) {
      throw new Error(`it could not be read (${String(error)})`, { cause: error });
    }
  }
}
