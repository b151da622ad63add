import { useState } from "preact/hooks";

const PAGE = 100;

/** The first part of a long list, and a button that says how much more there is and shows it. */
export function usePaged<T>(items: readonly T[]) {
  const [limit, setLimit] = useState(PAGE);
  const hidden = items.length - limit;
  const more = hidden > 0 && (
    <button class="link more" onClick={() => setLimit(limit * 2)}>
      Show more ({hidden.toLocaleString("en")} not shown)
    </button>
  );
  return { shown: items.slice(0, limit), more };
}
