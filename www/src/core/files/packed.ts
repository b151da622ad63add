/** The contents of a file that was gzipped, cut in `count` pieces, and written in base 64. */
export function unpack(
  count: number,
  piece: (index: number) => Promise<string>,
): ReadableStream<Uint8Array> {
  let index = 0;
  const pieces = new ReadableStream<BufferSource>({
    async pull(output) {
      const text = atob(await piece(index++));
      const bytes = new Uint8Array(text.length);
      for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
      output.enqueue(bytes);
      if (index === count) output.close();
    },
  });
  return pieces.pipeThrough(new DecompressionStream("gzip"));
}
