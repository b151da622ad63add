// Imports that end in `?file`: each becomes a `LargeFile` that travels as its build allows.

import { readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { normalizePath, type Plugin } from "vite";

const QUERY = /\?(import&)?file$/;
/** Small enough to be unpacked between two frames. */
const PIECE_BYTES = 256 * 1024;

const quoted = JSON.stringify;

function runtime(name: string): string {
  return quoted(
    normalizePath(fileURLToPath(new URL(`../src/core/files/${name}`, import.meta.url))),
  );
}

export function fetchedFiles(): Plugin {
  return {
    name: "horseplay:fetched-files",
    enforce: "pre",
    async load(id) {
      if (!QUERY.test(id)) return null;
      const path = id.replace(QUERY, "");
      return `import url from ${quoted(`${path}?url`)};
        import { fetched } from ${runtime("fetched.ts")};
        export default fetched(url, ${(await stat(path)).size});`;
    },
  };
}

/** Bundlers differ on assets, but they all follow a dynamic import. */
export function embeddedFiles(): Plugin {
  const PACKED = "?packed";
  return {
    name: "horseplay:embedded-files",
    enforce: "pre",
    async load(id) {
      if (id.endsWith(PACKED)) {
        const packed = gzipSync(await readFile(id.replace(PACKED, "")));
        return `export default "${packed.toString("base64")}";`;
      }
      if (!QUERY.test(id)) return null;
      const path = id.replace(QUERY, "");
      return `import { unpack } from ${runtime("packed.ts")};
        const piece = async () => (await import(${quoted(path + PACKED)})).default;
        const open = async () => unpack(1, piece);
        export default { url: "", bytes: ${(await stat(path)).size}, open };`;
    },
  };
}

export function scriptedFiles(): Plugin {
  return {
    name: "horseplay:scripted-files",
    enforce: "pre",
    async load(id) {
      if (!QUERY.test(id)) return null;
      const path = id.replace(QUERY, "");
      const contents = await readFile(path);
      const [folder, packed] = [`assets/${basename(path).replace(".", "-")}`, gzipSync(contents)];
      const count = Math.ceil(packed.length / PIECE_BYTES);
      for (let index = 0; index < count; index++) {
        const piece = packed.toString("base64", index * PIECE_BYTES, (index + 1) * PIECE_BYTES);
        const source = `document.currentScript.piece = "${piece}";\n`;
        this.emitFile({ type: "asset", fileName: `${folder}/${index}.js`, source });
      }
      return `import { scripted } from ${runtime("scripted.ts")};
        export default scripted(${quoted(folder)}, ${contents.length}, ${count});`;
    },
  };
}
