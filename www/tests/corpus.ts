// The public problems, which are not in this repository.

import { existsSync, readFileSync } from "node:fs";

const CORPUS = new URL("../../../shared/corpus/", import.meta.url);
const TABLE = new URL("expected.tsv", CORPUS);

export const HAS_CORPUS = existsSync(TABLE);

export interface Problem {
  file: string;
  expected: string;
  tags: string[];
  contents: Buffer;
}

export function problems(files: RegExp): Problem[] {
  return readFileSync(TABLE, "utf8")
    .split("\n")
    .map((line) => line.split("\t"))
    .filter(([file = ""]) => files.test(file))
    .map(([file = "", expected = "", , tags = ""]) => {
      const contents = readFileSync(new URL(file, CORPUS));
      return { file, expected, tags: tags.trim().split(","), contents };
    });
}
