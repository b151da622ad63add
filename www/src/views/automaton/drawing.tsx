// An automaton on trees as a diagram: from a state to the terminal that it reads, and from there
// one arrow to the state of each child.

import type { TransitionView } from "../../core/generated/TransitionView";
import { drawingOf, type Drawing, type Shape } from "../../figures/drawing";
import { around, boxAt, centreOf, grown, type Box } from "../../figures/geometry";
import { Arrowhead, Plate, stub, stubBox } from "../../figures/marks";
import { clipped, SMALL, Text, widthOf } from "../../figures/text";
import { count } from "../../format";
import { curveThrough, layOut, type Edge, type Vertex } from "./graph";
import type { ShownState } from "./selecting";

const LONGEST_NAME = 24;
const ROW = 25;
const ENTRY_LENGTH = 26;

const stateId = (state: number) => `state ${state}`;

function edge(from: string, to: string, look: string, label = ""): Edge {
  const width = label === "" ? 0 : widthOf(label, SMALL) + 6;
  const leadsToState = to.startsWith("state");
  return {
    from,
    to,
    width,
    weight: leadsToState ? 1 : 4,
    shape: (points, at) => {
      const [before, tip] = points.slice(-2);
      return {
        key: `${from} to ${to}`,
        box: grown(around(points), 8),
        draw: () => (
          <>
            <g class={`arrow ${look}`}>
              <path d={curveThrough(points)} />
              {before && tip && <Arrowhead from={before} tip={tip} />}
            </g>
            {label !== "" && (
              <>
                <rect class="paper" {...boxAt(at, width, 14)} rx={7} />
                <Text class="faint" at={at} text={label} size={SMALL} />
              </>
            )}
          </>
        ),
      };
    },
  };
}

function entryArrow(box: Box): Shape {
  const tip = { x: box.x, y: centreOf(box).y };
  const from = { ...tip, x: tip.x - ENTRY_LENGTH };
  const draw = () => (
    <g class="arrow reads">
      <path d={curveThrough([from, tip])} />
      <Arrowhead from={from} tip={tip} />
    </g>
  );
  return { key: "entry", box: grown(around([from, tip]), 4), draw };
}

function stateVertex({ state, bundles }: ShownState, name: string): Vertex {
  const text = clipped(name, LONGEST_NAME);
  const id = stateId(state);
  const label = `${state === 0 ? "Initial state" : "State"} ${name}`;
  const shapes = (box: Box): Shape[] => [
    {
      key: id,
      box,
      target: { box, label, location: bundles[0]?.[0].location ?? null },
      draw: () => (
        <>
          <Plate box={box} round={box.height} class="of-state" />
          <Text class="of-state" at={centreOf(box)} text={text} />
        </>
      ),
    },
    ...(state === 0 ? [entryArrow(box)] : []),
  ];
  return { id, width: Math.max(40, widthOf(text) + 24), height: 40, shapes };
}

function bundleVertex(id: string, bundle: TransitionView[], isUsed: IsUsed): Vertex {
  const textOf = ({ terminal }: TransitionView) => clipped(terminal, LONGEST_NAME);
  const width = Math.max(...bundle.map((transition) => widthOf(textOf(transition)))) + 18;
  const shapes = ({ x, y }: Box) =>
    bundle.map((transition, index): Shape => {
      const { state, terminal, text, location, ways } = transition;
      const box = { x, y: y + index * ROW, width, height: ROW };
      const used = isUsed(transition);
      return {
        key: `${state} reads ${terminal}`,
        box,
        target: { box, label: used ? `${text}, on the counterexample` : text, location },
        draw: () => (
          <>
            <Plate
              box={box}
              round={4}
              class={ways.length === 0 ? "stuck" : used ? "refuted" : ""}
            />
            <Text class="of-terminal" at={centreOf(box)} text={textOf(transition)} />
          </>
        ),
      };
    });
  return { id, width, height: bundle.length * ROW, shapes };
}

function wayVertex(id: string, isEmpty: boolean): Vertex {
  const shapes = (box: Box): Shape[] => [
    {
      key: id,
      box,
      draw: () => (
        <>
          <Plate box={box} round={box.height} />
          <Text class="faint" at={centreOf(box)} text={isEmpty ? "⊤" : "∧"} size={SMALL} />
        </>
      ),
    },
  ];
  return { id, width: 18, height: 18, shapes };
}

function moreWaysVertex(id: string, { text, location }: TransitionView): Vertex {
  const label = `More alternatives, cut for size. In full: ${text}`;
  const { width, height } = stubBox({ x: 0, y: 0 }, "more");
  const shapes = (box: Box) => [
    { ...stub(id, box, "more", label), target: { box, label, location } },
  ];
  return { id, width, height, shapes };
}

/** One arrow to each state, with all the children that go there, or of which one must. */
function childEdges(from: string, way: readonly [number, number][], either = false): Edge[] {
  const children = new Map<number, number[]>();
  for (const [child, state] of way) children.set(state, [...(children.get(state) ?? []), child]);
  return Array.from(children, ([state, numbers]) => {
    const label = clipped(numbers.join(either ? " or " : ","), LONGEST_NAME);
    return edge(from, stateId(state), either ? "child either" : "child", label);
  });
}

/** What leaves a terminal. An alternative with several children has a vertex where they part. */
function waysFrom(id: string, transition: TransitionView) {
  const { ways, more_ways } = transition;
  if (ways.length === 1) return { vertices: [], edges: childEdges(id, ways.flat()) };
  const vertices: Vertex[] = [];
  const edges = childEdges(id, ways.filter((way) => way.length === 1).flat(), true);
  for (const [number, way] of ways.entries()) {
    if (way.length === 1) continue;
    const fork = `way ${number} of ${id}`;
    vertices.push(wayVertex(fork, way.length === 0));
    edges.push(edge(id, fork, "child either"), ...childEdges(fork, way));
  }
  if (more_ways) {
    vertices.push(moreWaysVertex(`more ways of ${id}`, transition));
    edges.push(edge(id, `more ways of ${id}`, "child either"));
  }
  return { vertices, edges };
}

type IsUsed = (transition: TransitionView) => boolean;

export function drawAutomaton(
  names: readonly string[],
  shown: readonly ShownState[],
  isUsed: IsUsed,
  open: (state: number) => void,
): Drawing {
  const vertices = shown.map((it) => stateVertex(it, names[it.state] ?? ""));
  const edges: Edge[] = [];
  for (const { state, bundles, hidden } of shown) {
    for (const [index, bundle] of bundles.entries()) {
      const id = `bundle ${state} ${index}`;
      const onward = waysFrom(id, bundle[0]);
      vertices.push(bundleVertex(id, bundle, isUsed), ...onward.vertices);
      edges.push(edge(stateId(state), id, "reads"), ...onward.edges);
    }
    if (hidden === 0) continue;
    const [id, text] = [`hidden ${state}`, `+${hidden}`];
    const label = `${count(hidden, "transition")} of ${names[state] ?? ""} cut for size`;
    const more = { label: "Show them", run: () => open(state) };
    const { width, height } = stubBox({ x: 0, y: 0 }, text);
    vertices.push({ id, width, height, shapes: (box) => [stub(id, box, text, label, more)] });
    edges.push(edge(stateId(state), id, "reads"));
  }
  const shapes = layOut(vertices, edges);
  return drawingOf(shapes, shapes.find(({ key }) => key === stateId(0))?.box);
}
