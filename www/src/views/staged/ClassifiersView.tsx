import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { StagedOutline } from "../../core/generated/StagedOutline";
import { Figure } from "../../figures/Figure";
import { Key } from "../../figures/Key";
import { outline, outlineAgain, outlineMore, tinted } from "../../state/outline";
import { Failed, Placeholder, Waiting } from "../Placeholder";
import { Prose } from "../Prose";
import { drawClassifiers } from "./classifiers";

const KINDS = [
  ["plate", "a binder's"],
  ["plate quantified", "quantified."],
] as const;

function Tree({ classifiers, hidden, source }: StagedOutline & { source: string }): JSX.Element {
  const drawing = useMemo(
    () => drawClassifiers(tinted(classifiers), source),
    [classifiers, source],
  );
  const [shown, total] = [classifiers.length, classifiers.length + hidden];
  return (
    <Figure
      title="Tree of classifiers"
      name="classifiers"
      framing="tree"
      drawing={drawing}
      source={source}
      scene={source}
      tools={
        hidden > 0 && (
          <button class="link" onClick={outlineMore}>
            {shown.toLocaleString("en")} of {total.toLocaleString("en")} drawn and tinted: show more
          </button>
        )
      }
      caption={
        <>
          <Key entries={KINDS} />
          Code may move down the tree, never up or across. Select a classifier to see its scope.
        </>
      }
    />
  );
}

export function ClassifiersView(): JSX.Element {
  if (!outline.value) return <Waiting />;
  const { answer, source } = outline.value;
  if (answer.kind === "failure") return <Failed failure={answer} retry={outlineAgain} />;
  if ("Ok" in answer.outline) return <Tree {...answer.outline.Ok} source={source} />;
  return (
    <Placeholder title="No classifiers">
      <p>
        <Prose text={answer.outline.Err} />
      </p>
    </Placeholder>
  );
}
