import type { UnfoldedNode } from "../../core/generated/UnfoldedNode";
import { drawingOf, type Drawing, type Shape } from "../../figures/drawing";
import { branch } from "../../figures/marks";
import { tidy, type Placed } from "../../figures/tidy";
import type { Place } from "./growing";
import { LabelledNode, labelledSize } from "./labelled";

export interface Handlers {
  unfold: (place: Place) => void;
  toggleFold: (place: Place) => void;
}

function lookOf({ growth, label, stuck }: UnfoldedNode) {
  switch (growth) {
    case "terminal":
      return { label, plate: stuck.length > 0 ? "stuck" : "", ink: "of-terminal", meaning: label };
    case "choice":
      return {
        label: `${label} chooses`,
        plate: "choice",
        ink: "of-nonterminal",
        meaning: `A choice between the rules of ${label}`,
      };
    case "diverges":
      return {
        label: "⊥ diverges",
        plate: "barren",
        ink: "faint",
        meaning: "Reduction loops, so nothing ever grows here",
      };
    case "unfinished":
      return {
        label: "⊥? given up",
        plate: "barren",
        ink: "faint",
        meaning: "Reduction was given up without a node, and may diverge",
      };
    case "cut":
      return { label: "+", plate: "stub", ink: "stub-text", meaning: "Not unfolded yet" };
  }
}

function textOf({ node, folded }: Place) {
  const { label } = lookOf(node);
  return { label: folded ? `${label} +` : label, states: node.states.join(", ") };
}

function nodeShape({ node: place, box }: Placed<Place>, marked: boolean, on: Handlers): Shape {
  const { node, children, folded } = place;
  const { plate, ink, meaning } = lookOf(node);
  const text = textOf(place);
  const remarks = [
    meaning,
    node.states.length > 0 && `in ${text.states}`,
    node.stuck.length > 0 && `no transition from ${node.stuck.join(", ")}`,
    marked && "on the counterexample",
    folded && "folded",
  ];
  const isCut = node.growth === "cut";
  const action = isCut
    ? { label: "Unfold", run: () => on.unfold(place) }
    : { label: folded ? "Unfold" : "Fold", run: () => on.toggleFold(place) };
  const look = `${folded ? "stub" : plate} ${marked ? "refuted" : ""}`;
  return {
    key: String(place.id),
    box,
    target: {
      box,
      label: remarks.filter(Boolean).join(", "),
      location: node.location,
      actions: isCut || children.length > 0 ? [action] : [],
      eager: isCut,
    },
    draw: () => <LabelledNode {...text} box={box} plate={look} ink={ink} />,
  };
}

export function drawTree(
  root: Place,
  counterexample: readonly Place[],
  focus: Place,
  on: Handlers,
): Drawing {
  const placed = tidy([root], {
    childrenOf: ({ children, folded }) => (folded ? [] : children),
    sizeOf: (place) => labelledSize(textOf(place)),
    gap: 20,
    pitch: 64,
  });
  const marked = new Set(counterexample);
  const edges = placed.flatMap(({ node: place, box, parent }) => {
    if (!parent) return [];
    const chosen = parent.node.node.growth === "choice";
    const look = `${chosen ? "chosen" : ""} ${marked.has(place) ? "refuted" : ""}`;
    const label = chosen ? String(place.index + 1) : "";
    return [branch(`to ${place.id}`, parent.box, box, look, label)];
  });
  const nodes = placed.map((it) => nodeShape(it, marked.has(it.node), on));
  return drawingOf([...edges, ...nodes], placed.find(({ node }) => node === focus)?.box);
}
