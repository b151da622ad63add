import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { endTour, goToStop, stop, STOPS } from "../state/tour";
import { Icon } from "./Icon";
import { Prose } from "./Prose";

/** A target may come a little after its stop, as a view does. */
function reveal(target: string): () => void {
  const look = (): void => {
    const found = document.querySelector(target);
    if (!found) return;
    observer.disconnect();
    found.scrollIntoView({ block: "start" });
  };
  const observer = new MutationObserver(look);
  observer.observe(document.body, { childList: true, subtree: true });
  look();
  return () => observer.disconnect();
}

function Card({ index }: { index: number }) {
  const next = useRef<HTMLButtonElement>(null);
  const { title = "", text = "", target = "main" } = STOPS[index] ?? {};
  const isLast = index === STOPS.length - 1;
  useLayoutEffect(() => {
    const opener = document.activeElement;
    next.current?.focus({ preventScroll: true });
    return () => {
      const isThere =
        opener instanceof HTMLElement && opener.isConnected && opener.checkVisibility();
      (isThere ? opener : document.querySelector("main"))?.focus();
    };
  }, []);
  useEffect(() => reveal(target), [index]);
  return (
    <div
      class={target.startsWith(".panes") ? "tour" : "tour over-editors"}
      role="dialog"
      aria-label="Tour"
      aria-describedby="tour-stop"
      onKeyDown={({ key }) => key === "Escape" && endTour()}
    >
      <style>{`${target} { outline: 3px solid var(--accent); outline-offset: var(--ring, 2px); scroll-margin-top: 4rem }`}</style>
      <div id="tour-stop" aria-live="polite" aria-atomic="true">
        <p class="eyebrow">
          Step {index + 1} of {STOPS.length}
        </p>
        <h2>{title}</h2>
        <p>
          <Prose text={text} />
        </p>
      </div>
      <div class="steps">
        <button aria-disabled={index === 0} onClick={() => void goToStop(index - 1)}>
          Back
        </button>
        <button
          ref={next}
          class="primary"
          onClick={() => (isLast ? endTour() : void goToStop(index + 1))}
        >
          {isLast ? "Finish" : "Next"}
        </button>
      </div>
      <button class="plain" aria-label="End the tour" onClick={endTour}>
        <Icon name="cross" />
      </button>
    </div>
  );
}

export function Tour() {
  return stop.value === null ? null : <Card index={stop.value} />;
}
