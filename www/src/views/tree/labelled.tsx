// A node of the generated tree: its label, under the states that read it.

import { centreOf, type Box } from "../../figures/geometry";
import { Plate } from "../../figures/marks";
import { clipped, SMALL, Text, widthOf } from "../../figures/text";

const LONGEST_LINE = 26;

export interface Labelled {
  label: string;
  states: string;
}

export function labelledSize({ label, states }: Labelled) {
  const width = Math.max(
    widthOf(clipped(label, LONGEST_LINE)),
    widthOf(clipped(states, LONGEST_LINE), SMALL),
  );
  return { width: Math.max(34, width + 16), height: states === "" ? 26 : 37 };
}

interface Props extends Labelled {
  box: Box;
  plate: string;
  ink: string;
}

export function LabelledNode({ label, states, box, plate, ink }: Props) {
  const { x, y } = centreOf(box);
  return (
    <>
      <Plate box={box} class={plate} />
      {states !== "" && (
        <Text
          class="of-state"
          at={{ x, y: y - 8 }}
          text={clipped(states, LONGEST_LINE)}
          size={SMALL}
        />
      )}
      <Text
        class={ink}
        at={{ x, y: states === "" ? y : y + 7 }}
        text={clipped(label, LONGEST_LINE)}
      />
    </>
  );
}
