import { useLayoutEffect, useRef } from "preact/hooks";

/** The heading of a page. Whoever comes from a link that is now gone is brought to it. */
export function Title({ text }: { text: string }) {
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => {
    if (self !== top) return;
    scrollTo(0, 0);
    if (document.activeElement?.matches("body, main"))
      heading.current?.focus({ preventScroll: true });
  }, []);
  return (
    <h2 class="title" ref={heading} tabIndex={-1}>
      {text}
    </h2>
  );
}
