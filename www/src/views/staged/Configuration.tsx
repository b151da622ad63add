// A configuration of the staged calculus: the expression, the name heap and the store.

import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { StagedMoment } from "../../core/generated/StagedMoment";
import type { TermPiece } from "../../core/generated/TermPiece";
import { showMoreOfReduction } from "../../state/reducing";
import { LinkedPiece, SourceLink } from "../SourceLink";

function linked(pieces: readonly TermPiece[]): JSX.Element[] {
  return pieces.map(({ text, location, escaped }) => (
    <LinkedPiece class={escaped ? "escaped" : ""} {...{ text, location }} />
  ));
}

interface PanelProps {
  title: string;
  /** Its letter in the paper. */
  symbol: string;
  tools?: ComponentChildren;
  /** What to keep in sight as it changes. */
  following: string;
  children: ComponentChildren;
}

function Panel({ title, symbol, tools, following, children }: PanelProps): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const followed = box.current?.querySelector<HTMLElement>(following);
    if (!box.current || !followed) return;
    const { scrollTop, clientHeight } = box.current;
    const [top, height] = [followed.offsetTop, Math.min(followed.offsetHeight, clientHeight / 2)];
    if (top < scrollTop || top + height > scrollTop + clientHeight)
      box.current.scrollTop = top - clientHeight / 3;
  });
  return (
    <section class="figure" aria-label={title}>
      <header>
        <h3>
          {title} <span class="quiet">{symbol}</span>
        </h3>
        {tools}
      </header>
      <div class="scroller" ref={box} tabIndex={0}>
        {children}
      </div>
    </section>
  );
}

function More({ what }: { what: string }): JSX.Element {
  return (
    <button class="link" onClick={showMoreOfReduction}>
      {what}: show more
    </button>
  );
}

function Expression({ expression, is_cut }: StagedMoment): JSX.Element {
  const end = expression.findLastIndex(({ redex }) => redex) + 1;
  const start = end > 0 ? expression.findIndex(({ redex }) => redex) : 0;
  const tools = (
    <>
      {expression.some(({ escaped }) => escaped) && (
        <span class="sample">
          <span class="escaped">outside its binder</span>
        </span>
      )}
      {end > 0 && <span class="sample redex">next redex</span>}
      {is_cut && <More what="Cut for size" />}
    </>
  );
  return (
    <Panel title="Expression" symbol="e" following="mark" tools={tools}>
      <pre class="term">
        {linked(expression.slice(0, start))}
        {end > 0 && <mark class="redex">{linked(expression.slice(start, end))}</mark>}
        {linked(expression.slice(end))}
      </pre>
    </Panel>
  );
}

function Names({ names, hidden_names }: StagedMoment): JSX.Element {
  const tools = hidden_names > 0 && <More what={`${hidden_names.toLocaleString("en")} older`} />;
  return (
    <Panel title="Name heap" symbol="N" following=".changed" tools={tools}>
      {names.length === 0 && <p class="quiet">No binder has been opened yet.</p>}
      <ul class="heap">
        {names.map(({ name, open, changed, location }) => (
          <li class={changed ? "changed" : ""}>
            <SourceLink class="term" location={location}>
              {name}
            </SourceLink>{" "}
            <span class={open ? "binder open" : "binder"}>{open ? "open" : "closed"}</span>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

function Store({ cells, hidden_cells }: StagedMoment): JSX.Element {
  const tools = hidden_cells > 0 && <More what={`${hidden_cells.toLocaleString("en")} older`} />;
  return (
    <Panel title="Store" symbol="H" following=".changed" tools={tools}>
      {cells.length === 0 && <p class="quiet">No cell has been made yet.</p>}
      <ul class="heap">
        {cells.map(({ name, content, changed }) => (
          <li class={changed ? "term changed" : "term"}>
            {name} <span class="quiet">↦</span> {linked(content)}
          </li>
        ))}
      </ul>
    </Panel>
  );
}

export function Configuration({ moment }: { moment: StagedMoment }): JSX.Element {
  return (
    <div class="configuration">
      <Expression {...moment} />
      <Names {...moment} />
      <Store {...moment} />
    </div>
  );
}
