/** Whether a context or a set, as the core writes it, is cut for size. A higher limit shows more. */
export function isCutList(text: string): boolean {
  return text.startsWith("…, ") || text.endsWith(", …") || text.endsWith(", …}");
}
