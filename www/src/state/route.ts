// Which page is open. The URL's fragment says, so that it works from static files and from disk.
// To go to a page, link to its fragment or call `navigate`; the browser keeps the history.

import { computed, signal } from "@preact/signals";

export type PageName = "playground" | "course" | "exercise" | "reproduce";

export interface Route {
  page: PageName;
  /** What follows the page's name and one `/` or `=`, as it stands in the URL. */
  rest: string;
}

const fragment = signal(location.hash);
addEventListener("hashchange", () => (fragment.value = location.hash));

export const route = computed<Route>(() => {
  const named = /^#(course|exercise|reproduce)(?:[/=]|$)/.exec(fragment.value);
  if (!named) return { page: "playground", rest: fragment.value.slice(1) };
  return { page: named[1] as PageName, rest: fragment.value.slice(named[0].length) };
});

export const page = computed(() => route.value.page);

/** `to` begins with `#`. With `replace`, Back does not return to the present address. */
export function navigate(to: string, { replace = false } = {}): void {
  if (replace) history.replaceState(null, "", addressOf(to));
  else location.hash = to;
  fragment.value = location.hash;
}

/** The whole address of a fragment, to hand to someone else. */
export function addressOf(to: string): string {
  return location.href.replace(/#.*/s, "") + (to === "#" ? "" : to);
}

/** If so, its addresses work on this computer only. */
export const openedFromDisk = location.protocol === "file:";
