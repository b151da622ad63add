// A page that is opened from disk may fetch nothing, but it may run scripts. So each piece of a
// file is a script, which leaves its text on its own element.

import type { LargeFile } from "./download";
import { unpack } from "./packed";

function piece(path: string): Promise<string> {
  const script: HTMLScriptElement & { piece?: string } = document.createElement("script");
  return new Promise((resolve, reject) => {
    script.onload = script.onerror = () => {
      script.remove();
      if (script.piece === undefined) reject(new Error(`${path} is missing from this copy`));
      else resolve(script.piece);
    };
    script.src = path;
    document.head.append(script);
  });
}

/** A file of the copy on disk. */
export function scripted(folder: string, bytes: number, pieces: number): LargeFile {
  const open = () => Promise.resolve(unpack(pieces, (index) => piece(`${folder}/${index}.js`)));
  return { url: folder, bytes, open };
}
