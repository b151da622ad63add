import type { JSX } from "preact";
import type { Activity } from "../core/client";
import type { Fetching } from "../core/files/download";
import { count } from "../format";

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

function SolverProgress({ bytes, total }: Fetching): JSX.Element {
  return (
    <div class="fetching progress quiet" aria-live="off">
      <progress aria-label="Fetching Z3" value={bytes} max={total} />
      {bytes < total
        ? `Fetching the solver Z3, once: ${megabytes(bytes)} of ${megabytes(total)} MB. The time limit waits.`
        : "Starting the solver Z3."}
    </div>
  );
}

function ModuleProgress({ bytes, total }: Fetching): JSX.Element {
  return (
    <div class="fetching progress quiet" aria-live="off">
      <progress aria-label="Fetching the checker" value={bytes} max={total} />
      {`Fetching the rest of the checker, once: ${megabytes(bytes)} of ${megabytes(total)} MB.`}
    </div>
  );
}

/** How far a request has come. Ten changes a second are not for reading aloud. */
export function Progress({ activity }: { activity: Activity | null }): JSX.Element {
  if (activity?.kind === "fetching") {
    const Bar = activity.what === "solver" ? SolverProgress : ModuleProgress;
    return <Bar {...activity} />;
  }
  return (
    <p class="progress quiet" aria-live="off">
      {activity
        ? `${activity.progress.phase} · ${count(activity.progress.steps, "step")} · ${activity.seconds.toFixed(1)} s`
        : "starting"}
    </p>
  );
}
