// A view's own worker, which ends when the view closes.

import { useSignal } from "@preact/signals";
import { useEffect, useMemo, useState } from "preact/hooks";
import { Core, type Activity, type Failure } from "../core/client";
import type { Reply } from "../core/generated/Reply";
import type { Request } from "../core/generated/Request";

export function useCore(): Core {
  const core = useMemo(() => new Core(), []);
  useEffect(() => () => core.close(), [core]);
  return core;
}

/** Runs tasks one after another, so that each starts from what the last has done. */
export function useTurns(): (task: () => Promise<void>) => void {
  const turns = useMemo(() => ({ last: Promise.resolve(), open: true }), []);
  useEffect(() => () => void (turns.open = false), [turns]);
  return (task) => {
    turns.last = turns.last.then(() => (turns.open ? task() : undefined));
  };
}

interface Answered<R extends Request> {
  request: R;
  answer: Extract<Reply, { kind: R["kind"] }> | Failure;
}

/** Asks whenever the request changes. The last answer stays until the next is there. */
export function useAnswer<R extends Request>(request: R) {
  const core = useCore();
  const [answered, setAnswered] = useState<Answered<R> | null>(null);
  const [attempt, setAttempt] = useState(0);
  const activity = useSignal<Activity | null>(null);
  useEffect(() => {
    let wanted = true;
    activity.value = null;
    void core
      .ask(request, (latest) => (activity.value = latest))
      .then((answer) => {
        if (wanted) setAnswered({ request, answer });
      });
    return () => {
      wanted = false;
      core.cancel();
    };
  }, [attempt, ...Object.values<unknown>({ ...request })]);

  function retry(): void {
    setAnswered(null);
    setAttempt(attempt + 1);
  }
  return { answered, activity, retry, stop: () => core.cancel() };
}
