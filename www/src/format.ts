export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${Math.max(1, Math.round(seconds * 1000))} ms` : `${seconds.toFixed(1)} s`;
}

/** Without its dot, and empty if there is none. */
export function extensionOf(name: string): string {
  return /\.(\w+)$/.exec(name)?.[1] ?? "";
}
