// A folder that the user drops or chooses. This is all of the Reproduce page that the playground loads.

import { signal } from "@preact/signals";
import { navigate } from "../state/route";

export const TABLE = "expected.tsv";
export const FOLDER_ADDRESS = "#reproduce/suite";

export interface Folder {
  name: string;
  /** Rejects with a clause that says why the file cannot be had. */
  file(path: string): Promise<File>;
}

/** Waits here until the page has been loaded and takes it. */
export const offered = signal<Folder | null>(null);

const MISSING = "it is not in the folder";

/** Without `.` and `..`. A browser is given nothing outside the folder. */
function tidied(path: string): string {
  const steps: string[] = [];
  let isOutside = path.startsWith("/");
  for (const step of path.split("/")) {
    if (step === "..") isOutside ||= steps.pop() === undefined;
    else if (step !== "." && step !== "") steps.push(step);
  }
  if (isOutside) throw new Error("it is outside the folder, where a browser cannot read");
  return steps.join("/");
}

function listed(name: string, files: readonly (readonly [string, File])[]): Folder {
  const byPath = new Map(files);
  return {
    name,
    file: (path) =>
      new Promise((resolve, reject) => {
        const file = byPath.get(tidied(path));
        if (file) resolve(file);
        else reject(new Error(MISSING));
      }),
  };
}

/** Only the files that the table names are looked up, however large the folder is. */
function entered(entry: FileSystemDirectoryEntry): Folder {
  return {
    name: entry.name,
    file: (path) =>
      new Promise((resolve, reject) => {
        const fail = ({ name }: DOMException): void => {
          const refused = "the browser would not give it. Try Choose a folder";
          reject(new Error(/^(NotFound|TypeMismatch)/.test(name) ? MISSING : refused));
        };
        const read = (found: FileSystemEntry) => (found as FileSystemFileEntry).file(resolve, fail);
        entry.getFile(tidied(path), {}, read, fail);
      }),
  };
}

function offer(folder: Folder): void {
  offered.value = folder;
  navigate(FOLDER_ADDRESS);
}

/** What an input with `webkitdirectory` gives. */
export function offerChosen(files: readonly File[]): void {
  const name = files[0]?.webkitRelativePath.split("/")[0] ?? "folder";
  const pathOf = (file: File): string => file.webkitRelativePath.slice(name.length + 1);
  offer(
    listed(
      name,
      files.map((file) => [pathOf(file), file]),
    ),
  );
}

/** Takes one folder, or loose files with the table among them. False for any other drop. */
export function offerDropped({ items, files }: DataTransfer): boolean {
  const loose = [...files];
  const entry = [...items].find(({ kind }) => kind === "file")?.webkitGetAsEntry();
  if (loose.some(({ name }) => name === TABLE)) {
    offer(
      listed(
        "dropped files",
        loose.map((file) => [file.name, file]),
      ),
    );
  } else if (loose.length === 1 && entry?.isDirectory) {
    offer(entered(entry as FileSystemDirectoryEntry));
  } else return false;
  return true;
}
