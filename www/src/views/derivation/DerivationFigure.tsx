// A proof tree, in any language: all that it knows of one is in the `Derivation`.

import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Derivation } from "../../core/generated/Derivation";
import { download } from "../../download";
import { Figure } from "../../figures/Figure";
import { count } from "../../format";
import { fileStem } from "../../state/draft";
import { reified } from "../../state/views";
import { drawDerivation, type Handlers } from "./drawing";
import { latexDocument } from "./latex";
import { arrange } from "./shown";

const NO_FOLDS: ReadonlySet<number> = new Set();

interface Props extends Omit<Handlers, "toggleFold"> {
  title: string;
  derivation: Derivation;
  /** Tells the derivations of one figure apart. Each has its own folds. */
  id: number;
  source: string;
  scene: unknown;
  caption: ComponentChildren;
}

function TypesSwitch() {
  return (
    <div class="segments" role="group" aria-label="Types">
      {[false, true].map((choice) => (
        <button aria-pressed={reified.value === choice} onClick={() => (reified.value = choice)}>
          {choice ? "Reified" : "Open"}
        </button>
      ))}
    </div>
  );
}

export function DerivationFigure({ derivation, id, showMore, follow, ...figure }: Props) {
  const [folds, setFolds] = useState<ReadonlyMap<number, ReadonlySet<number>>>(new Map());
  const folded = folds.get(id) ?? NO_FOLDS;
  const { shown, drawing } = useMemo(() => {
    const toggleFold = (key: number) => {
      const toggled = new Set(folded);
      if (!toggled.delete(key)) toggled.add(key);
      setFolds((others) => new Map(others).set(id, toggled));
    };
    const shown = arrange(derivation, reified.value, folded);
    return { shown, drawing: drawDerivation(shown, { toggleFold, showMore, follow }) };
  }, [derivation, id, reified.value, folded]);

  const { judgements } = derivation;
  const tools = (
    <>
      {judgements.some(({ hidden }) => hidden > 0) && (
        <button class="link" onClick={showMore}>
          Cut at {count(judgements.length, "judgement")}: show more
        </button>
      )}
      {judgements.some((judgement) => judgement.reified !== null) && <TypesSwitch />}
      <button
        aria-label="Export as LaTeX"
        onClick={() => download(`${fileStem()}-derivation.tex`, latexDocument(shown))}
      >
        LaTeX
      </button>
    </>
  );
  return <Figure name="derivation" drawing={drawing} tools={tools} {...figure} />;
}
