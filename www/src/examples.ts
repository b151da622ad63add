// The gallery: the files of examples/, which the Rust tests read too.

import type { LanguageName } from "./languages";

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

function parse(language: LanguageName, path: string, file: string): Example {
  const headerEnd = file.indexOf(file.startsWith("(*") ? "*)" : "*/");
  const header = file.slice(0, headerEnd).replace(/\s+/g, " ");
  const fields = /title: (.+) lesson: (.+) credit: (.+) expect: /.exec(header);
  if (!fields) throw new Error(`${path} has no header`);
  const [, title = "", lesson = "", credit = ""] = fields;
  const name = path.slice(path.lastIndexOf("/") + 1);
  return { language, name, title, lesson, credit, text: file.slice(headerEnd + 2).trim() };
}

function inOrder(language: LanguageName, files: Record<string, string>): Example[] {
  return Object.entries(files)
    .map(([path, file]) => parse(language, path, file))
    .sort((a, b) => a.name.localeCompare(b.name));
}

export const EXAMPLES: readonly Example[] = [
  ...inOrder("scheme", schemes),
  ...inOrder("generator", generators),
  ...inOrder("staged", staged),
  ...inOrder("boolean", booleans),
  ...inOrder("program", programs),
];

export function examplesIn(language: LanguageName): Example[] {
  return EXAMPLES.filter((example) => example.language === language);
}

export function exampleNamed(name: string | null): Example | undefined {
  return EXAMPLES.find((example) => example.name === name);
}
