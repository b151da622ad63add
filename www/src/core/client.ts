// The page's workers.

import { Channel, type Activity, type Heard, type Supplier } from "./channel";
import type { Request } from "./generated/Request";
import { compiledModule } from "./module";
import CoreWorker from "./worker?worker&inline";
import { z3Files } from "./z3-files";

export type { Activity, Failure, Working } from "./channel";

const PAGE: Supplier = {
  start(hear, onFailure) {
    const worker = new CoreWorker();
    worker.onmessage = (event: MessageEvent<Heard>) => hear(event.data);
    worker.onerror = onFailure;
    return worker;
  },
  module: compiledModule,
  solver: z3Files,
};

let unanswered = 0;

export function anyCoreIsBusy(): boolean {
  return unanswered > 0;
}

export class Core extends Channel {
  constructor() {
    super(PAGE);
  }

  override ask<R extends Request>(request: R, onProgress?: (activity: Activity) => void) {
    unanswered++;
    const answer = super.ask(request, onProgress);
    void answer.then(() => unanswered--);
    return answer;
  }
}
