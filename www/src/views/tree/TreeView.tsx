// The tree that the scheme generates, unfolded on demand.

import { useEffect, useMemo, useState } from "preact/hooks";
import type { Failure } from "../../core/client";
import type { Unfolding } from "../../core/generated/Unfolding";
import { Figure } from "../../figures/Figure";
import { Key } from "../../figures/Key";
import { explanationOf } from "../../state/run";
import { timeLimit } from "../../state/settings";
import { settledText } from "../../state/views";
import { useAnswer, useCore, useTurns } from "../asking";
import { Failed, Placeholder, Refused, Waiting } from "../Placeholder";
import { drawTree } from "./drawing";
import { counterexampleIn, graft, newPlace, pathTo, type Place } from "./growing";

const AT_FIRST = { path: [], depth: 7, nodes: 24 };
const ON_DEMAND = { depth: 3, nodes: 12 };
const ONE_NODE = { depth: 1, nodes: 1 };
/** How many nodes of a counterexample are unfolded before the user is asked for more. */
const FOLLOWED_AT_ONCE = 30;

const NODES = [
  ["plate stub", "select to unfold"],
  ["plate choice", "choice of rule"],
  ["plate barren", "no node grows"],
  ["plate stuck", "no transition"],
] as const;
const COUNTEREXAMPLE = ["twig refuted", "counterexample"] as const;

const isCut = ({ node }: Place) => node.growth === "cut";

function Tree({ text, root }: { text: string; root: Place }) {
  const core = useCore();
  const inTurn = useTurns();
  const [revision, setRevision] = useState(0);
  const [trouble, setTrouble] = useState<Failure | string | null>(null);
  const [following, setFollowing] = useState(false);
  const redraw = () => setRevision((count) => count + 1);
  const explanation = explanationOf(text);

  /** False if the place is still cut. */
  async function unfold(place: Place, size: typeof ON_DEMAND): Promise<boolean> {
    const options = { path: pathTo(place), ...size };
    const answer = await core.ask({ kind: "unfold", text, options, seconds: timeLimit.value });
    if (answer.kind === "unfold" && isCut(place)) graft(place, answer.unfolding.nodes);
    setTrouble(answer.kind === "unfold" ? answer.unfolding.stopped : answer);
    return !isCut(place);
  }

  async function follow(): Promise<void> {
    for (let count = 0; count < FOLLOWED_AT_ONCE; count++) {
      const next = counterexampleIn(root, explanation).find(isCut);
      if (!next || !(await unfold(next, ONE_NODE))) break;
    }
    redraw();
  }
  useEffect(() => inTurn(follow), [explanation]);

  const { counterexample, drawing } = useMemo(() => {
    const counterexample = counterexampleIn(root, explanation);
    const end = counterexample.at(-1) ?? root;
    const drawing = drawTree(root, counterexample, following || !isCut(end) ? end : root, {
      unfold: (place) => inTurn(() => unfold(place, ON_DEMAND).then(redraw)),
      toggleFold: (place) => {
        place.folded = !place.folded;
        redraw();
      },
    });
    return { counterexample, drawing };
  }, [revision, explanation]);

  if (trouble && typeof trouble !== "string")
    return <Failed failure={trouble} retry={() => setTrouble(null)} />;
  return (
    <Figure
      title="The generated tree"
      name="tree"
      framing="tree"
      drawing={drawing}
      source={text}
      tools={
        <>
          {trouble && <p class="cut">{trouble}</p>}
          {counterexample.some(isCut) && (
            <button
              onClick={() => {
                setFollowing(true);
                inTurn(follow);
              }}
            >
              Follow the counterexample
            </button>
          )}
        </>
      }
      caption={<Key entries={counterexample.length > 0 ? [COUNTEREXAMPLE, ...NODES] : NODES} />}
    />
  );
}

function Unfolded({ text, unfolding }: { text: string; unfolding: Unfolding }) {
  const { nodes, diagnostics, stopped } = unfolding;
  const root = useMemo(() => {
    const top = nodes[0] && newPlace(nodes[0]);
    if (top) graft(top, nodes);
    return top;
  }, [nodes]);
  if (root) return <Tree key={root.id} text={text} root={root} />;
  if (stopped === null) return <Refused title="No tree" diagnostics={diagnostics} source={text} />;
  return (
    <Placeholder title="No tree">
      <p>{stopped}</p>
    </Placeholder>
  );
}

export function TreeView() {
  const { answered, retry, stop } = useAnswer({
    kind: "unfold",
    text: settledText.value,
    options: AT_FIRST,
    seconds: timeLimit.value,
  });
  if (!answered) return <Waiting stop={stop} />;
  const { request, answer } = answered;
  if (answer.kind === "failure") return <Failed failure={answer} retry={retry} />;
  return <Unfolded text={request.text} unfolding={answer.unfolding} />;
}
