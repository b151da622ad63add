// A file's bytes as the editors hold them. The core decodes and cuts them, as the command does.

import { Core, type Failure } from "../core/client";
import { partsOf, type Draft } from "./draft";

export type Contents = Pick<Draft, "language" | "parts">;

const reader = new Core();

export async function contentsOf(
  extension: string,
  bytes: Uint8Array,
): Promise<Contents | Failure> {
  const answer = await reader.ask({ kind: "read", extension, bytes });
  if (answer.kind === "failure") return answer;
  return { language: answer.language, parts: partsOf(answer.parts) };
}
