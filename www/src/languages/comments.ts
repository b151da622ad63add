import type { StringStream } from "@codemirror/language";

/** Reads on to the end of a comment that may nest, or of the line. */
export function skipComment(
  stream: StringStream,
  state: { commentDepth: number },
  open: string,
  close: string,
): string {
  do {
    if (stream.match(open)) state.commentDepth++;
    else if (stream.match(close)) state.commentDepth--;
    else stream.next();
  } while (state.commentDepth > 0 && !stream.eol());
  return "comment";
}
