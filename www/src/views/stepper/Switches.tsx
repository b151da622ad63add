import type { Optimisations } from "../../core/generated/Optimisations";
import { optimisations } from "../../state/settings";

const SWITCHES: Record<keyof Optimisations, readonly [string, string]> = {
  revisit_avoidance: [
    "Revisit avoidance",
    "Reuses what an earlier visit to a parameter found, in place of traversing it again.",
  ],
  canonical_types: ["Canonical types", "Compares types without the parts that others imply."],
  reification_caching: ["Reification caching", "Keeps a reified type until its variables change."],
  cut_guided_search: [
    "Cut-guided search",
    "Leaves alone what is below a node that repeats an earlier one.",
  ],
};

export function Switches() {
  const chosen = optimisations.value;
  const names = Object.keys(SWITCHES) as (keyof Optimisations)[];
  const off = names.filter((name) => !chosen[name]).length;
  return (
    <>
      <button popovertarget="switches">
        Optimisations
        {off > 0 && <span class="cut">{off} off</span>}
      </button>
      <div id="switches" class="switches" popover="auto" role="group" aria-label="Optimisations">
        {names.map((name) => (
          <label key={name}>
            <input
              type="checkbox"
              checked={chosen[name]}
              onChange={() => (optimisations.value = { ...chosen, [name]: !chosen[name] })}
            />
            <strong>{SWITCHES[name][0]}</strong>
            <span class="quiet">{SWITCHES[name][1]}</span>
          </label>
        ))}
        <p class="quiet">A change starts the run again.</p>
      </div>
    </>
  );
}
