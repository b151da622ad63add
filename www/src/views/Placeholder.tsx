// What stands in the place of a view that has nothing to draw.

import type { ComponentChildren } from "preact";
import type { Failure } from "../core/client";
import type { Diagnostic } from "../core/generated/Diagnostic";
import { Prose } from "./Prose";
import { Diagnostics } from "./result/Diagnostics";
import { LinkedSource } from "./SourceLink";

export function Placeholder({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <section class="placeholder" aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

interface Refusal {
  title: string;
  diagnostics: readonly Diagnostic[];
  source: string;
}

export function Refused({ title, diagnostics, source }: Refusal) {
  return (
    <Placeholder title={title}>
      <LinkedSource.Provider value={source}>
        <Diagnostics diagnostics={diagnostics} />
      </LinkedSource.Provider>
    </Placeholder>
  );
}

export function Waiting({ stop, children }: { stop?: () => void; children?: ComponentChildren }) {
  return (
    <div class="placeholder waiting">
      <span class="badge spinner" role="img" aria-label="Working" />
      {children}
      {stop && <button onClick={stop}>Stop drawing</button>}
    </div>
  );
}

const CAUSES: Record<Failure["cause"], string> = {
  cancelled: "You stopped the work on this view.",
  memory: "The browser had no more memory for this view.",
  time: "The time limit passed before this view was ready.",
  solver: "This view needs the solver Z3, but",
  crash: "The checker crashed, which is a fault in Horseplay:",
  unavailable: "The checker could not be loaded. Check your connection:",
};

export function Failed({ failure, retry }: { failure: Failure; retry: () => void }) {
  const explained = failure.cause === "crash" || failure.cause === "unavailable";
  return (
    <Placeholder title="Not drawn">
      <p>
        {CAUSES[failure.cause]} {explained && <code>{failure.detail}</code>}
        {failure.cause === "solver" && <Prose text={`${failure.detail}.`} />}
      </p>
      <button onClick={retry}>Try again</button>
    </Placeholder>
  );
}
