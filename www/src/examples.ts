// The gallery: the files of examples/, which the Rust tests read too.

import { LANGUAGES, type LanguageName } from "./languages";

export interface Example {
  language: LanguageName;
  /** The file's name. */
  name: string;
  title: string;
  lesson: string;
  credit: string;
  /** The file without its header, which the page shows as prose. */
  text: string;
}

const schemes = import.meta.glob<string>("../../examples/schemes/*.hrs", {
  query: "?raw",
  import: "default",
  eager: true,
});
const generators = import.meta.glob<string>("../../examples/generators/*.gen", {
  query: "?raw",
  import: "default",
  eager: true,
});
const staged = import.meta.glob<string>("../../examples/staged/*.nj", {
  query: "?raw",
  import: "default",
  eager: true,
});
const booleans = import.meta.glob<string>("../../examples/boolean/*.bool", {
  query: "?raw",
  import: "default",
  eager: true,
});
const programs = import.meta.glob<string>("../../examples/programs/*.ml", {
  query: "?raw",
  import: "default",
  eager: true,
});
const integers = import.meta.glob<string>("../../examples/integers/*.ml", {
  query: "?raw",
  import: "default",
  eager: true,
});

function parse(language: LanguageName, path: string, file: string): Example {
  const headerEnd = file.indexOf(file.startsWith("(*") ? "*)" : "*/");
  const header = file.slice(0, headerEnd).replace(/\s+/g, " ");
  const fields = /title: (.+) lesson: (.+) credit: (.+) expect: /.exec(header);
  if (!fields) throw new Error(`${path} has no header`);
  const [, title = "", lesson = "", credit = ""] = fields;
  const name = path.slice(path.lastIndexOf("/") + 1);
  return { language, name, title, lesson, credit, text: file.slice(headerEnd + 2).trim() };
}

export interface Series {
  title: string;
  examples: readonly Example[];
}

function series(
  language: LanguageName,
  files: Record<string, string>,
  title = LANGUAGES[language].plural,
): Series {
  const examples = Object.entries(files).map(([path, file]) => parse(language, path, file));
  return { title, examples: examples.sort((a, b) => a.name.localeCompare(b.name)) };
}

export const SERIES: readonly Series[] = [
  series("scheme", schemes),
  series("generator", generators),
  series("staged", staged),
  series("boolean", booleans),
  series("program", programs),
  series("program", integers, "Programs over integers"),
];

export const EXAMPLES: readonly Example[] = SERIES.flatMap(({ examples }) => examples);

export function seriesOf(example: Example | undefined): readonly Example[] {
  return SERIES.find(({ examples }) => example && examples.includes(example))?.examples ?? [];
}

export function exampleNamed(name: string | null): Example | undefined {
  return EXAMPLES.find((example) => example.name === name);
}
