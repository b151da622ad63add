import type { Fetching } from "./files/download";
import type { Message } from "./generated/Message";
import type { Reply } from "./generated/Reply";
import type { Request } from "./generated/Request";
import type { Compiled, Equip, Equipped, Trapped } from "./worker";
import type { Z3Files } from "./z3";

export type Working = Extract<Message, { kind: "working" }>;
export type Activity = Working | Fetching;

/** Why a request got no reply. */
export interface Failure {
  kind: "failure";
  cause: "cancelled" | "memory" | "time" | "crash" | "unavailable" | "solver";
  detail: string;
}

export type Heard = Message | Equipped | Trapped;

export interface Port {
  postMessage(message: Compiled | Equip | Request): void;
  terminate(): void;
}

/** Where workers and their code come from: the page, or the npm package. */
export interface Supplier {
  start(hear: (message: Heard) => void, onFailure: () => void): Port;
  module(mustBeWhole: boolean, onProgress: (progress: Fetching) => void): Promise<Compiled>;
  /** Rejects with a clause that says why there is none. */
  solver(onProgress: (progress: Fetching) => void): Promise<Z3Files>;
}

interface Job {
  request: Request;
  /** By the small module. */
  declined?: true;
  onProgress: ((activity: Activity) => void) | undefined;
  settle: (answer: Reply | Failure) => void;
}

// Rust aborts without a panic, as `unreachable`, only when an allocation fails.
const EXHAUSTED = /unreachable|out of memory|allocation failed/i;

/** Not every query can be interrupted. A worker has this long after its limit to end by itself. */
const SECONDS_OF_GRACE = 0.5;

/** One worker, which answers requests in order and is replaced whenever it has to be ended. */
export class Channel {
  readonly #supplier: Supplier;
  #worker: Port | undefined;
  #hasSolver = false;
  #watchdog: ReturnType<typeof setTimeout> | undefined;
  /** The first is being worked on. */
  #jobs: Job[] = [];

  constructor(supplier: Supplier) {
    this.#supplier = supplier;
  }

  ask<R extends Request>(request: R, onProgress?: (activity: Activity) => void) {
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
      const module = await this.#supplier.module(job.declined ?? false, (progress) => {
        if (job === this.#jobs[0]) job.onProgress?.(progress);
      });
      if (job !== this.#jobs[0]) return;
      this.#worker ??= this.#start(module);
      this.#worker.postMessage(job.request);
      if (this.#hasSolver) this.#watch(job.request);
    } catch (error) {
      if (job === this.#jobs[0]) this.#fail("unavailable", String(error));
    }
  }

  #watch(request: Request): void {
    if (!("seconds" in request) || request.seconds === null) return;
    const milliseconds = (request.seconds + SECONDS_OF_GRACE) * 1000;
    this.#watchdog = setTimeout(() => this.#fail("time", ""), milliseconds);
  }

  async #equip(): Promise<void> {
    const [job, worker] = [this.#jobs[0], this.#worker];
    try {
      const files = await this.#supplier.solver((progress) => {
        if (worker === this.#worker) job?.onProgress?.(progress);
      });
      worker?.postMessage({ kind: "equip", ...files } satisfies Equip);
    } catch (error) {
      if (worker !== this.#worker) return;
      this.#fail("solver", error instanceof Error ? error.message : String(error));
    }
  }

  #start(module: Compiled): Port {
    const worker: Port = this.#supplier.start(
      (message) => {
        if (worker === this.#worker) this.#receive(message);
      },
      () => {
        if (worker === this.#worker) this.#fail("unavailable", "The worker did not start.");
      },
    );
    worker.postMessage(module);
    return worker;
  }

  #receive(message: Heard): void {
    switch (message.kind) {
      case "working":
        this.#jobs[0]?.onProgress?.(message);
        break;
      case "answered":
        clearTimeout(this.#watchdog);
        if (message.spent) this.#retire();
        this.#jobs.shift()?.settle(message.reply);
        void this.#sendNext();
        break;
      case "declined":
        this.#retire();
        if (this.#jobs[0]) this.#jobs[0].declined = true;
        void this.#sendNext();
        break;
      case "unequipped":
        void this.#equip();
        break;
      case "equipped":
        this.#hasSolver = true;
        // The request starts again, and its time limit with it.
        if (message.fault === null) void this.#sendNext();
        else this.#fail("solver", message.fault);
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
    clearTimeout(this.#watchdog);
    this.#hasSolver = false;
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}
