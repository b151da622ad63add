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
import { FIRST_FOLDS, foldedKeys, type Folds } from "./folds";
import { latexDocument } from "./latex";
import { arrange } from "./shown";

interface Props extends Omit<Handlers, "toggleFold"> {
  title: string;
  derivation: Derivation;
  /** Tells the derivations of one figure apart. Each has its own folds. */
  id: number;
  source: string;
  scene: unknown;
  caption: ComponentChildren;
  /** What to say beside a judgement that is stuck. */
  stuck?: string;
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

export function DerivationFigure({ derivation, id, showMore, follow, stuck, ...figure }: Props) {
  const { judgements } = derivation;
  const [foldsById, setFoldsById] = useState<ReadonlyMap<number, Folds>>(new Map());
  const folds = foldsById.get(id) ?? FIRST_FOLDS;
  const setFolds = (next: Folds) => setFoldsById((others) => new Map(others).set(id, next));

  const { folded, shown, drawing } = useMemo(() => {
    const folded = foldedKeys(judgements, folds);
    const toggleFold = (key: number) =>
      setFolds({ ...folds, chosen: new Map(folds.chosen).set(key, !folded.has(key)) });
    const shown = arrange(derivation, reified.value, folded, stuck);
    return { folded, shown, drawing: drawDerivation(shown, { toggleFold, showMore, follow }) };
  }, [derivation, id, reified.value, folds]);

  const tools = (
    <>
      {folded.size > 0 && (
        <button class="link" onClick={() => setFolds({ ...FIRST_FOLDS, spread: true })}>
          Unfold all
        </button>
      )}
      {folded.size === 0 && judgements.some(({ hidden }) => hidden > 0) && (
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
