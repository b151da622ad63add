/** The installed Chromium, which `scripts/test` finds and names. */
export function launchOptions(...args: string[]) {
  return { executablePath: process.env.CHROMIUM, args };
}
