// The classifiers as a tree: each hangs from the one that it lies directly inside.

import { drawingOf, type Drawing, type Shape } from "../../figures/drawing";
import { centreOf } from "../../figures/geometry";
import { branch, Plate } from "../../figures/marks";
import { clipped, SMALL, Text, widthOf } from "../../figures/text";
import { tidy, type Placed } from "../../figures/tidy";
import type { Tinted } from "../../state/outline";
import { pointAt } from "../../state/selection";

const LONGEST_LINE = 32;

function linesOf({ name, parent, variable, bounds }: Tinted): [string, string] {
  const isQuantified = parent !== null && variable === null;
  const detail = [variable ?? (parent === null ? "closed code" : "quantified"), ...bounds];
  return [isQuantified ? `∀${name}` : name, clipped(detail.join(", "), LONGEST_LINE)];
}

function meaningOf({ name, variable, bounds }: Tinted, outer: Tinted | undefined): string {
  if (!outer) return `${name}, the classifier of closed code`;
  const origin = variable === null ? "quantified" : `the binder of ${variable}`;
  return [name, origin, `inside ${outer.name}`, ...bounds].join(", ");
}

function nodeShape({ node, box, parent }: Placed<Tinted>, source: string): Shape {
  const { name, binder, scope, variable, tint } = node;
  const [title, detail] = linesOf(node);
  const { x, y } = centreOf(box);
  return {
    key: `${name} ${x} ${y}`,
    box,
    target: {
      box,
      label: meaningOf(node, parent?.node),
      location: scope,
      actions: binder ? [{ label: "Show its binder", run: () => pointAt(binder, source) }] : [],
    },
    draw: () => (
      <>
        <Plate box={box} class={`${tint} ${parent && variable === null ? "quantified" : ""}`} />
        <Text at={{ x, y: y - 8 }} text={title} />
        <Text class="faint" at={{ x, y: y + 9 }} text={detail} size={SMALL} />
      </>
    ),
  };
}

export function drawClassifiers(classifiers: readonly Tinted[], source: string): Drawing {
  const children = new Map(classifiers.map((classifier) => [classifier, [] as Tinted[]]));
  const roots: Tinted[] = [];
  for (const classifier of classifiers) {
    const outer = classifiers[classifier.parent ?? -1];
    (outer ? children.get(outer) : roots)?.push(classifier);
  }
  const placed = tidy(roots, {
    childrenOf: (classifier) => children.get(classifier) ?? [],
    sizeOf: (classifier) => {
      const [title, detail] = linesOf(classifier);
      return { width: Math.max(widthOf(title), widthOf(detail, SMALL)) + 20, height: 42 };
    },
    gap: 20,
    pitch: 72,
  });
  const edges = placed.flatMap(({ box, parent }, index) =>
    parent ? [branch(`edge ${index}`, parent.box, box)] : [],
  );
  return drawingOf([...edges, ...placed.map((it) => nodeShape(it, source))], placed[0]?.box);
}
