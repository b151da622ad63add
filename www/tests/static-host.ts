// The built page on a host that knows nothing of it: under a sub-path, and with no special headers.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { gzipSync } from "node:zlib";

export const DIST = new URL("../dist/", import.meta.url);
const BASE = "/plain/host/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export const Z3_MODULE = /z3-built.*\.wasm$/;

export type Send = (file: string, contents: Buffer, response: ServerResponse) => unknown;

export const sendAsItIs: Send = (_, contents, response) => response.end(contents);

export const sendGzipped: Send = (_, contents, response) =>
  response.setHeader("Content-Encoding", "gzip").end(gzipSync(contents));

export interface Host {
  url: string;
  close: () => void;
}

export async function staticHost(send = sendAsItIs, root = DIST): Promise<Host> {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://127.0.0.1");
    const file = pathname.slice(BASE.length) || "index.html";
    response.setHeader("Content-Type", TYPES[extname(file)] ?? "application/octet-stream");
    readFile(new URL(`./${file}`, root)).then(
      (contents) => send(file, contents, response),
      () => response.writeHead(404).end(),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${BASE}`,
    close: () => server.close().closeAllConnections(),
  };
}
