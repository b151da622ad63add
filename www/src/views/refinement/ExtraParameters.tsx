import type { JSX } from "preact";
import { check } from "../../state/run";
import { extraParameters } from "../../state/settings";

/** It checks again at once, so that no verdict stands beside a setting that it was not made with. */
export function ExtraParameters(): JSX.Element {
  return (
    <label
      class="switch"
      title="Let refinement types have an integer before each function parameter"
    >
      <input
        type="checkbox"
        role="switch"
        checked={extraParameters.value}
        onChange={({ currentTarget }) => {
          extraParameters.value = currentTarget.checked;
          check();
        }}
      />
      Extra parameters
    </label>
  );
}
