// A run that fails, as its arguments and its choices.

import type { JSX } from "preact";
import type { Explanation } from "../../core/generated/Explanation";
import type { Location } from "../../core/generated/Location";
import { count } from "../../format";
import { stale } from "../../state/run";
import { view } from "../../state/views";
import { usePaged } from "../paging";
import { Prose } from "../Prose";
import { SourceLink } from "../SourceLink";

export type Run = Extract<Explanation, { kind: "run" }>;

export function Line({ location }: { location: Location | null }): JSX.Element | null {
  if (!location) return null;
  return (
    <SourceLink class="line" location={location}>
      line {location.start.line}
    </SourceLink>
  );
}

export function FailingRun({ run }: { run: Run }): JSX.Element {
  const { shown, more } = usePaged(run.first_choices);
  const unlisted = run.choices.length - run.first_choices.length;
  return (
    <section aria-label="Counterexample">
      <h3>The run that fails</h3>
      {!stale.value && (
        <p class="leads">
          <button onClick={() => (view.value = "failure")}>Step through it</button>
        </p>
      )}
      <ol class="course">
        {run.arguments.map((argument) => (
          <li>
            Given <code>{argument}</code>
          </li>
        ))}
        {shown.map(({ chosen, location }) => (
          <li>
            Choose <Prose text={chosen} /> <Line location={location} />
          </li>
        ))}
        {more && <li>{more}</li>}
        {!more && unlisted > 0 && (
          <li class="cut">Cut for size: {count(unlisted, "more choice")}.</li>
        )}
        <li class="fault">
          Then <Prose text={run.failure} /> <Line location={run.location} />
        </li>
      </ol>
    </section>
  );
}
