// The instantiation map Θ as a table; and, once there is a complete cut, the types that it gives.

import { useLayoutEffect, useRef } from "preact/hooks";
import type { Explanation } from "../../core/generated/Explanation";
import type { InstantiationView } from "../../core/generated/InstantiationView";
import { count } from "../../format";
import { showMore } from "../../state/stepper";
import { isCutList } from "../derivation/lists";
import { Typings } from "../result/Typings";
import { SourceLink } from "../SourceLink";

function Environment({ types }: { types: Extract<Explanation, { kind: "types" }> }) {
  return (
    <section class="environment" aria-label="The environment">
      <h3>The environment that the cut gives</h3>
      <Typings typings={types.typings} relation=":" />
      {types.abbreviations.length > 0 && <Typings typings={types.abbreviations} relation="=" />}
      {types.omitted > 0 && (
        <button class="link" onClick={() => showMore("environment")}>
          Show more ({count(types.omitted, "typing")} cut for size)
        </button>
      )}
    </section>
  );
}

function Variables({ variables }: Pick<InstantiationView, "variables">) {
  if (variables.length === 0)
    return <p class="quiet">Empty. Each argument and each case will bring a type variable.</p>;
  return (
    <table class="variables">
      <thead>
        <tr>
          <th>Variable</th>
          <th>For</th>
          <th>Holds</th>
          <th>Reified</th>
        </tr>
      </thead>
      <tbody>
        {variables.map(({ name, term, open, reified, changed, location }) => (
          <tr key={name} class={changed ? "changed" : undefined}>
            <th scope="row">{name}</th>
            <td>
              <SourceLink location={location}>{term}</SourceLink>
            </td>
            <td class="type">
              {open}{" "}
              {isCutList(open) && (
                <button
                  class="link"
                  aria-label={`Show more of ${name}`}
                  onClick={() => showMore("instantiation")}
                >
                  Show more
                </button>
              )}
            </td>
            <td class="type">{reified}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface Props {
  instantiation: InstantiationView;
  environment: Explanation | null;
}

export function Instantiation({ instantiation: { variables, hidden }, environment }: Props) {
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    // To measure now would lay the page out twice, as the figures are still to be drawn.
    const request = requestAnimationFrame(() => {
      const box = scroller.current;
      const news = box?.querySelector<HTMLElement>(".environment, .changed");
      if (box && news) box.scrollTop = news.offsetTop - box.clientHeight / 3;
    });
    return () => cancelAnimationFrame(request);
  }, [variables]);
  return (
    <section class="figure instantiation" aria-label="Instantiation map">
      <div class="scroller" ref={scroller} tabIndex={0}>
        {environment?.kind === "types" && <Environment types={environment} />}
        <h3>Instantiation map Θ</h3>
        <Variables variables={variables} />
        {hidden > 0 && (
          <button class="link" onClick={() => showMore("instantiation")}>
            Show more ({count(hidden, "variable")} cut for size)
          </button>
        )}
      </div>
    </section>
  );
}
