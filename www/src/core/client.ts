import type { Message } from "./generated/Message";
import type { Reply } from "./generated/Reply";
import type { Request } from "./generated/Request";
import { compiledModule } from "./module";
import type { Trapped } from "./worker";
import CoreWorker from "./worker?worker&inline";

export type Working = Extract<Message, { kind: "working" }>;

/** Why a request got no reply. */
export interface Failure {
  kind: "failure";
  cause: "cancelled" | "memory" | "crash" | "unavailable";
  detail: string;
}

interface Job {
  request: Request;
  onProgress: ((working: Working) => void) | undefined;
  settle: (answer: Reply | Failure) => void;
}

// Rust aborts without a panic, as `unreachable`, only when an allocation fails.
const EXHAUSTED = /unreachable|out of memory|allocation failed/i;

/** One worker, which answers requests in order and is replaced whenever it has to be ended. */
export class Core {
  #worker: Worker | undefined;
  /** The first is being worked on. */
  #jobs: Job[] = [];

  ask<R extends Request>(request: R, onProgress?: (working: Working) => void) {
    return new Promise<Extract<Reply, { kind: R["kind"] }> | Failure>((resolve) => {
      this.#jobs.push({ request, onProgress, settle: resolve as Job["settle"] });
      if (this.#jobs.length === 1) void this.#sendNext();
    });
  }

  /** Ends every request now. A busy worker reads no messages, so it is terminated. */
  cancel(): void {
    if (this.#jobs.length > 0) this.#fail("cancelled", "");
  }

  /** Ends the worker even if it is idle, which is the only way to get its memory back. */
  close(): void {
    this.#fail("cancelled", "");
  }

  async #sendNext(): Promise<void> {
    const job = this.#jobs[0];
    if (!job) return;
    try {
      const module = await compiledModule();
      if (job !== this.#jobs[0]) return;
      this.#worker ??= this.#start(module);
      this.#worker.postMessage(job.request);
    } catch (error) {
      this.#fail("unavailable", String(error));
    }
  }

  #start(module: WebAssembly.Module): Worker {
    const worker = new CoreWorker();
    worker.onmessage = (event: MessageEvent<Message | Trapped>) => this.#receive(event.data);
    worker.onerror = () => this.#fail("unavailable", "The worker did not start.");
    worker.postMessage(module);
    return worker;
  }

  #receive(message: Message | Trapped): void {
    switch (message.kind) {
      case "working":
        this.#jobs[0]?.onProgress?.(message);
        break;
      case "answered":
        if (message.bloated) this.#retire();
        this.#jobs.shift()?.settle(message.reply);
        void this.#sendNext();
        break;
      case "panicked":
        this.#fail("crash", message.message);
        break;
      case "trapped":
        this.#fail(EXHAUSTED.test(message.message) ? "memory" : "crash", message.message);
    }
  }

  #fail(cause: Failure["cause"], detail: string): void {
    this.#retire();
    for (const job of this.#jobs.splice(0)) job.settle({ kind: "failure", cause, detail });
  }

  #retire(): void {
    if (!this.#worker) return;
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
  }
}
