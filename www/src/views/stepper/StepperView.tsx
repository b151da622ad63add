// The algorithm's state, step by step: a pre-derivation, the tree of nodes, and Θ.

import { useMemo } from "preact/hooks";
import type { Derivation } from "../../core/generated/Derivation";
import type { NodesView } from "../../core/generated/NodesView";
import { Figure } from "../../figures/Figure";
import { Key } from "../../figures/Key";
import { showMore, showNode } from "../../state/stepper";
import { reified } from "../../state/views";
import { DerivationFigure } from "../derivation/DerivationFigure";
import { Instantiation } from "./Instantiation";
import { drawNodes } from "./nodes";
import { Stepping, type Scene } from "./Stepping";

const PARTS = ["derivation", "nodes", "instantiation", "environment"] as const;

const JUDGEMENTS = [
  ["plate open", "open"],
  ["plate bare current", "this step worked on it"],
  ["plate open new", "this step opened it"],
] as const;

const NODES = [
  ["plate open", "open"],
  ["plate", "closed"],
  ["arrow repeats", "repeats"],
] as const;

function Nodes({ frame, source, nodes }: Scene & { nodes: NodesView }) {
  const drawing = useMemo(
    () => drawNodes(nodes, frame.node, reified.value),
    [nodes, frame.node, reified.value],
  );
  const { length } = nodes.nodes;
  return (
    <Figure
      title="Tree of nodes"
      name="nodes"
      framing="tree"
      drawing={drawing}
      source={source}
      scene={frame.moment.position}
      tools={
        length < nodes.total && (
          <button class="link" onClick={() => showMore("nodes")}>
            {length.toLocaleString("en")} of {nodes.total.toLocaleString("en")}: show more
          </button>
        )
      }
      caption={
        <Key entries={nodes.cut_is_complete ? [["band", "complete cut"], ...NODES] : NODES} />
      }
    />
  );
}

function PreDerivation({ frame, source, derivation }: Scene & { derivation: Derivation }) {
  return (
    <DerivationFigure
      title={`Derivation of node ${frame.node}`}
      derivation={derivation}
      id={frame.node}
      source={source}
      scene={`${frame.moment.position} ${frame.node}`}
      caption={<Key entries={JUDGEMENTS} />}
      showMore={() => showMore("derivation")}
      follow={(node) => ({ label: `Go to node ${node}`, run: () => showNode(node) })}
    />
  );
}

export function StepperView() {
  return (
    <Stepping parts={PARTS}>
      {(scene) => {
        const { derivation, nodes, instantiation, environment } = scene.frame;
        return (
          <div class="figures-of-state">
            {derivation && <PreDerivation {...scene} derivation={derivation} />}
            {nodes && <Nodes {...scene} nodes={nodes} />}
            {instantiation && <Instantiation {...{ instantiation, environment }} />}
          </div>
        );
      }}
    </Stepping>
  );
}
