import { useSignal } from "@preact/signals";
import type { Activity } from "../core/client";
import { z3Files } from "../core/z3-files";
import { Progress } from "../views/Progress";
import { Prose } from "../views/Prose";
import { siteState } from "./keeping";
import { solverState } from "./solver";

const SITE = {
  keeping: "This browser is fetching a copy of Horseplay, for use without a network.",
  kept: "Horseplay now opens in this browser without a network.",
  failed: "This browser could not keep a copy of Horseplay. It tries again at your next visit.",
};
const SOLVER = {
  absent: "Programs over integers also need the solver Z3, which is kept once it has been used.",
  kept: "The solver Z3 is kept too.",
  refused: "The browser has no room for the solver Z3, which programs over integers need.",
};

/** What works without a network, and a way to fetch the rest. */
export function Offline() {
  const progress = useSignal<Activity | null>(null);
  const fault = useSignal<string | null>(null);
  if (siteState.value === "unable") return null;

  async function fetchSolver(): Promise<void> {
    if (progress.value) return;
    fault.value = null;
    try {
      await z3Files((latest) => (progress.value = latest));
    } catch (error) {
      fault.value = `Z3 is not kept: ${(error as Error).message}.`;
    }
    progress.value = null;
  }

  const isKept = siteState.value === "kept";
  return (
    <section aria-label="Offline">
      <h3>Offline</h3>
      <p aria-live="polite">
        {SITE[siteState.value]}{" "}
        {isKept && <Prose text={fault.value ?? SOLVER[solverState.value]} />}
      </p>
      {isKept && solverState.value === "absent" && (
        <button onClick={() => void fetchSolver()}>Keep Z3 now (35 MB)</button>
      )}
      {progress.value && <Progress activity={progress.value} />}
    </section>
  );
}
