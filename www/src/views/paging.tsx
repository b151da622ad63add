import { useState } from "preact/hooks";

/** More than fills the pane, and few enough to be drawn without a stall. */
const PAGE = 40;

/** The first part of a long list, and a button that says how much more there is and shows it. */
export function usePaged<T>(items: readonly T[]) {
  const [limit, setLimit] = useState(PAGE);
  const hidden = items.length - limit;
  const more = hidden > 0 && (
    <button class="link more" onClick={() => setLimit(limit * 3)}>
      Show more ({hidden.toLocaleString("en")} not shown)
    </button>
  );
  return { shown: items.slice(0, limit), more };
}
