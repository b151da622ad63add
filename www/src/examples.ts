// The gallery: the files of examples/, which the Rust tests read too.

export interface Example {
  /** The file's name. */
  name: string;
  title: string;
  lesson: string;
  credit: string;
  /** The file without its header, which the page shows as prose. */
  text: string;
}

const files = import.meta.glob<string>("../../examples/schemes/*.hrs", {
  query: "?raw",
  import: "default",
  eager: true,
});

function parse(path: string, file: string): Example {
  const headerEnd = file.indexOf("*/");
  const header = file.slice(0, headerEnd).replace(/\s+/g, " ");
  const fields = /title: (.+) lesson: (.+) credit: (.+) expect: /.exec(header);
  if (!fields) throw new Error(`${path} has no header`);
  const [, title = "", lesson = "", credit = ""] = fields;
  const name = path.slice(path.lastIndexOf("/") + 1);
  return { name, title, lesson, credit, text: file.slice(headerEnd + 2).trim() };
}

export const EXAMPLES: readonly Example[] = Object.entries(files)
  .map(([path, file]) => parse(path, file))
  .sort((a, b) => a.name.localeCompare(b.name));

export function exampleNamed(name: string | null): Example | undefined {
  return EXAMPLES.find((example) => example.name === name);
}
