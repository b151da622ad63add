// Remarks at the top of the page. A topic has at most one, so a newer remark replaces an older.

import { signal } from "@preact/signals";

type Topic = "file" | "saving" | "unreadable" | "analysis" | "tabs" | "link" | "trap";

export interface Notice {
  topic: Topic;
  tone: "info" | "warning";
  text: string;
  action?: { label: string; run: () => void };
}

export const notices = signal<readonly Notice[]>([]);

export function notify(notice: Notice): void {
  notices.value = [...notices.peek().filter(({ topic }) => topic !== notice.topic), notice];
}

export function dismiss(topic: Topic): void {
  const others = notices.peek().filter((notice) => notice.topic !== topic);
  if (others.length < notices.peek().length) notices.value = others;
}

/** Said by screen readers alone, of a change that others can see for themselves. */
export const announcement = signal({ text: "" });

export function announce(text: string): void {
  announcement.value = { text };
}
