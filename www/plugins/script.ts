import { fileURLToPath } from "node:url";
import { build, type Rolldown } from "vite";

/** One classic script, with all that `entry` imports. */
export async function script(entry: URL, define: Record<string, string> = {}): Promise<string> {
  const [result] = (await build({
    configFile: false,
    publicDir: false,
    logLevel: "warn",
    define,
    build: { write: false, lib: { entry: fileURLToPath(entry), formats: ["iife"], name: "_" } },
  })) as [Rolldown.RolldownOutput];
  return result.output[0].code;
}
