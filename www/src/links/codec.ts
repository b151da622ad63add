// A text as a piece of a URL's fragment: `<version>.<base64url of zlib of UTF-8>`.
// zlib's checksum and end mark tell a damaged or cut link from a whole one. It needs no DOM.

const FORMAT_VERSION = 1;
/** A short link can inflate a thousandfold, so decoding stops here. */
export const MAX_LINKED_BYTES = 2 ** 20;
/** Inflating a piece at a time bounds the work that is done before the limit is noticed. */
const PIECE_BYTES = 1024;

export type LinkFault = "damaged" | "newer" | "large";
export type Decoded = { text: string } | { fault: LinkFault };

export const LINK_FAULTS: Record<LinkFault, string> = {
  damaged: "This link is damaged or cut short. Ask for it again, and copy all of it.",
  newer:
    "This link was made by a newer version of Horseplay. Reload the page, or get that version.",
  large: `This link holds more than the limit of ${MAX_LINKED_BYTES / 2 ** 20} MiB.`,
};

type Bytes = Uint8Array<ArrayBuffer>;

/** Null if more than `limit` bytes come out. */
async function transform(
  bytes: Bytes,
  through: CompressionStream | DecompressionStream,
  limit: number,
): Promise<Bytes | null> {
  let fed = 0;
  const source = new ReadableStream<BufferSource>({
    pull(controller) {
      if (fed < bytes.length) controller.enqueue(bytes.subarray(fed, (fed += PIECE_BYTES)));
      else controller.close();
    },
  });
  const reader = source.pipeThrough<Bytes>(through).getReader();
  const pieces: Bytes[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > limit) {
      await reader.cancel();
      return null;
    }
    pieces.push(next.value);
  }
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

function toBase64Url(bytes: Bytes): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    binary += String.fromCharCode(...bytes.subarray(at, at + PIECE_BYTES));
  }
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64Url(encoded: string): Bytes {
  const binary = atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** Null if the text is too large for a link. The result needs no escaping in a URL or in HTML. */
export async function encode(text: string): Promise<string | null> {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > MAX_LINKED_BYTES) return null;
  const packed = await transform(bytes, new CompressionStream("deflate"), Infinity);
  return packed && `${FORMAT_VERSION}.${toBase64Url(packed)}`;
}

/** Never rejects. */
export async function decode(encoded: string): Promise<Decoded> {
  const version = Number(/^([1-9]\d{0,3})\./.exec(encoded)?.[1]);
  if (version > FORMAT_VERSION) return { fault: "newer" };
  const body = encoded.slice(encoded.indexOf(".") + 1);
  if (version !== FORMAT_VERSION || /[^\w-]/.test(body)) return { fault: "damaged" };
  if (body.length > 2 * MAX_LINKED_BYTES) return { fault: "large" };
  try {
    const inflater = new DecompressionStream("deflate");
    const bytes = await transform(fromBase64Url(body), inflater, MAX_LINKED_BYTES);
    if (!bytes) return { fault: "large" };
    return { text: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes) };
  } catch {
    return { fault: "damaged" };
  }
}
