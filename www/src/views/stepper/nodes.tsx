// The tree of nodes: a card for each, with the cut drawn through those that are on it.

import type { NodesView } from "../../core/generated/NodesView";
import type { NodeView } from "../../core/generated/NodeView";
import { arc } from "../../figures/arc";
import { drawingOf, type Drawing, type Shape } from "../../figures/drawing";
import { around, centreOf, grown, type Box } from "../../figures/geometry";
import { branch, Plate, stub, stubBox } from "../../figures/marks";
import { clipped, SMALL, Text, widthOf } from "../../figures/text";
import { tidy } from "../../figures/tidy";
import { count } from "../../format";
import { showMore, showNode } from "../../state/stepper";

const LONGEST_LINE = 34;
const CARD_HEIGHT = 40;
const PITCH = 62;
const CUT_OVERHANG = 26;

/** A node, or the stub for its children that are cut for size. */
interface Entry {
  node: NodeView;
  isStub: boolean;
}

function linesOf(node: NodeView, reified: boolean, isRepeated: boolean) {
  const type = reified ? node.reified_type : node.open_type;
  // Nodes repeat by their reified types, so an arrow between unlike open ones would seem wrong.
  const explains = isRepeated && type !== node.reified_type;
  return {
    number: `${node.id} `,
    name: clipped(node.nonterminal, LONGEST_LINE),
    type: clipped(type, LONGEST_LINE),
    below: clipped(explains ? `that is, ${node.reified_type}` : node.term, LONGEST_LINE),
    whole: `Node ${node.id}, ${node.nonterminal} : ${type}, for ${node.term}`,
  };
}

type Lines = ReturnType<typeof linesOf>;

const isOnCut = ({ role }: NodeView) => role.kind === "leaf" || role.kind === "repeat";

function statusOf({ closed, role }: NodeView): string {
  if (role.kind === "repeat") return `on the cut, as it repeats node ${role.of}`;
  if (role.kind === "leaf") return "on the cut, as a leaf";
  return closed ? "closed" : "open";
}

function card(node: NodeView, box: Box, lines: Lines, looks: string): Shape {
  const { number, name, type, below, whole } = lines;
  const { x, y } = centreOf(box);
  return {
    key: String(node.id),
    box,
    target: {
      box,
      label: `${whole}; ${statusOf(node)}`,
      location: node.location,
      actions: [{ label: "Show its derivation", run: () => showNode(node.id) }],
      eager: true,
    },
    draw: () => (
      <>
        <Plate box={box} class={looks} />
        <Text at={{ x, y: y - 8 }} text={`${number}${name} : ${type}`}>
          <tspan class="faint">{number}</tspan>
          <tspan class="of-nonterminal">{name}</tspan>
          {" : "}
          <tspan class="of-state">{type}</tspan>
        </Text>
        <Text class="faint" at={{ x, y: y + 9 }} text={below} size={SMALL} />
      </>
    ),
  };
}

/** A band from left to right, behind the nodes of the cut. */
function band(boxes: readonly Box[]): Shape[] {
  const sorted = boxes.toSorted((a, b) => centreOf(a).x - centreOf(b).x);
  const [first, last] = [sorted[0], sorted.at(-1)];
  if (!first || !last) return [];
  const points = [
    { x: first.x - CUT_OVERHANG, y: centreOf(first).y },
    ...sorted.map(centreOf),
    { x: last.x + last.width + CUT_OVERHANG, y: centreOf(last).y },
  ];
  const path = `M${points.map(({ x, y }) => `${x} ${y}`).join("L")}`;
  const draw = () => (
    <g class="band">
      <path d={path} />
    </g>
  );
  return [{ key: "cut", box: grown(around(points), 6), draw }];
}

export function drawNodes(view: NodesView, shown: number, reified: boolean): Drawing {
  const roots: Entry[] = [];
  const children = new Map(view.nodes.map(({ id }) => [id, [] as Entry[]]));
  for (const node of view.nodes)
    (children.get(node.parent ?? -1) ?? roots).push({ node, isStub: false });
  for (const node of view.nodes)
    if (node.hidden_children > 0) children.get(node.id)?.push({ node, isStub: true });

  const openTypes = new Map(view.nodes.map(({ id, open_type }) => [id, open_type]));
  const repeated = new Set(
    view.nodes.flatMap(({ id, role, open_type }) =>
      role.kind === "repeat" && openTypes.get(role.of) !== open_type ? [id, role.of] : [],
    ),
  );
  const textOf = (node: NodeView) => linesOf(node, reified, repeated.has(node.id));

  const placed = tidy<Entry>(roots, {
    childrenOf: ({ node, isStub }) => (isStub ? [] : (children.get(node.id) ?? [])),
    sizeOf: ({ node, isStub }) => {
      if (isStub) return stubBox({ x: 0, y: 0 }, `+${node.hidden_children}`);
      const { number, name, type, below } = textOf(node);
      const width = Math.max(widthOf(`${number}${name} : ${type}`), widthOf(below, SMALL));
      return { width: width + 20, height: CARD_HEIGHT };
    },
    gap: 34,
    pitch: PITCH,
  });

  const more = { label: "Show more", run: () => showMore("nodes") };
  const boxes = new Map(
    placed.flatMap((it) => (it.node.isStub ? [] : [[it.node.node.id, it.box]])),
  );
  const obstacles = [...boxes.values()];
  const lines: Shape[] = [];
  const cards: Shape[] = [];
  for (const { node: entry, box, parent } of placed) {
    const { node, isStub } = entry;
    const key = isStub ? `below ${node.id}` : String(node.id);
    if (parent) lines.push(branch(`to ${key}`, parent.box, box));
    if (isStub) {
      const label = `${count(node.hidden_children, "node")} cut for size`;
      cards.push(stub(key, box, `+${node.hidden_children}`, label, more));
      continue;
    }
    const original = node.role.kind === "repeat" && boxes.get(node.role.of);
    if (original) lines.push(arc(`from ${key}`, box, original, obstacles, "repeats"));
    const looks = [
      node.closed ? "" : "open",
      node.id === shown ? "current" : "",
      view.cut_is_complete && isOnCut(node) ? "on-cut" : "",
    ];
    cards.push(card(node, box, textOf(node), looks.join(" ")));
  }
  const [top] = placed;
  if (top && top.node.node.parent !== null) {
    const box = stubBox({ x: 0, y: -PITCH * 0.8 }, "more above");
    lines.push(branch("from above", box, top.box));
    cards.push(stub("above", box, "more above", "The nodes above are cut for size", more));
  }
  const cut = view.nodes.filter(isOnCut).flatMap(({ id }) => boxes.get(id) ?? []);
  const behind = view.cut_is_complete ? band(cut) : [];
  return drawingOf([...behind, ...lines, ...cards], boxes.get(shown));
}
