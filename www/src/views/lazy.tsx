import type { FunctionComponent } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Placeholder, Waiting } from "./Placeholder";

/** A view whose code is fetched when it is first opened. */
export function lazy(load: () => Promise<FunctionComponent>): FunctionComponent {
  let Loaded: FunctionComponent | undefined;
  return function Lazy() {
    const [state, setState] = useState<"loading" | "loaded" | "failed">("loading");
    useEffect(() => {
      if (Loaded) return;
      load().then(
        (component) => {
          Loaded = component;
          setState("loaded");
        },
        () => setState("failed"),
      );
    }, []);
    if (Loaded) return <Loaded />;
    if (state === "loading") return <Waiting />;
    return (
      <Placeholder title="This view could not be loaded">
        <p>Check your connection, and reload the page.</p>
      </Placeholder>
    );
  };
}
