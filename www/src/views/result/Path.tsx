import { useMemo } from "preact/hooks";
import type { PathStep } from "../../core/generated/PathStep";
import { count } from "../../format";
import { usePaging } from "../paging";
import { SourceLink } from "../SourceLink";
import { runsOf } from "./repeats";

const areAlike = (one: PathStep, other: PathStep): boolean =>
  one.terminal === other.terminal && one.state === other.state && one.child === other.child;

function Step({ step: { terminal, state, child, location } }: { step: PathStep }) {
  return (
    <span class="step">
      <SourceLink location={location} class={child === 0 ? "node stuck" : "node"}>
        <span class="state">{state}</span> <span class="terminal">{terminal}</span>
      </SourceLink>
      {child > 0 && (
        <span class="edge">
          <span class="unseen"> then child </span>
          {child}
        </span>
      )}
    </span>
  );
}

export function Path({ steps, complete }: { steps: readonly PathStep[]; complete: boolean }) {
  const { limit, moreOf } = usePaging();
  const shown = useMemo(() => runsOf(steps, areAlike, limit), [steps, limit]);
  const covered = shown.reduce((sum, { items, times }) => sum + items.length * times, 0);
  return (
    <>
      <ol class="path">
        {shown.map(({ items, times }) => (
          <li class={times > 1 ? "repeated" : undefined}>
            {items.map((step) => (
              <Step step={step} />
            ))}
            {times > 1 && <span class="times">× {times.toLocaleString("en")}</span>}
          </li>
        ))}
        {!complete && <li aria-hidden="true">…</li>}
      </ol>
      {moreOf(steps.length - covered)}
      {!complete && (
        <p class="cut">Cut for size: the path goes on after {count(steps.length, "node")}.</p>
      )}
    </>
  );
}
