import { useState } from "preact/hooks";

/** More than fills the pane, and few enough to be drawn without a stall. */
const PAGE = 40;

/** How many rows of a long list to show, and a button that says how much more there is and shows it. */
export function usePaging() {
  const [limit, setLimit] = useState(PAGE);
  const moreOf = (hidden: number) =>
    hidden > 0 && (
      <button class="link more" onClick={() => setLimit(limit * 3)}>
        Show more ({hidden.toLocaleString("en")} not shown)
      </button>
    );
  return { limit, moreOf };
}

export function usePaged<T>(items: readonly T[]) {
  const { limit, moreOf } = usePaging();
  return { shown: items.slice(0, limit), more: moreOf(items.length - limit) };
}
