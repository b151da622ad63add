// The stepper's run as game semantics sees it: the traversal that leads to the last step.

import { useMemo } from "preact/hooks";
import type { TraversalView as Traversal } from "../../core/generated/TraversalView";
import { Figure } from "../../figures/Figure";
import { Key } from "../../figures/Key";
import { showMore } from "../../state/stepper";
import { Stepping, type Scene } from "../stepper/Stepping";
import { drawComputation } from "./computation";
import { drawMoves } from "./moves";
import { drawPath } from "./path";

const PARTS = ["traversal"] as const;

const LINES = [
  ["twig walked", "down"],
  ["arrow jump", "jump"],
  ["arrow pointer", "justification pointer"],
] as const;
const REPLAY = ["arrow replay", "an earlier visit is reused"] as const;

function Figures({ frame, source, traversal }: Scene & { traversal: Traversal }) {
  const [computation, moves, path] = useMemo(
    () => [drawComputation(traversal), drawMoves(traversal), drawPath(traversal)] as const,
    [traversal],
  );
  const common = { source, scene: frame.moment.position };
  const replays = traversal.moves.some(({ arrival }) => arrival === "replay");
  return (
    <div class="figures-of-traversal">
      <Figure
        title="Computation tree"
        name="computation"
        drawing={computation}
        framing="tree"
        tools={
          traversal.earlier_moves && (
            <button class="link" onClick={() => showMore("traversal")}>
              The last {traversal.moves.length} moves: show more
            </button>
          )
        }
        caption={<Key entries={replays ? [...LINES, REPLAY] : LINES} />}
        {...common}
      />
      <Figure
        title="Moves"
        name="moves"
        drawing={moves}
        framing="list"
        caption="A line marks a jump."
        {...common}
      />
      <Figure
        title="Path"
        name="path"
        drawing={path}
        framing="list"
        caption="Produced so far."
        {...common}
      />
    </div>
  );
}

export function TraversalView() {
  return (
    <Stepping parts={PARTS}>
      {(scene) => scene.frame.traversal && <Figures {...scene} traversal={scene.frame.traversal} />}
    </Stepping>
  );
}
