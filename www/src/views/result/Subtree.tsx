import type { TreeNode } from "../../core/generated/TreeNode";
import { usePaging } from "../paging";
import { SourceLink } from "../SourceLink";

interface Row {
  node: TreeNode;
  depth: number;
  /** Which child of its parent it is, from 1; 0 for the root. */
  child: number;
  /** How many rows up its parent is. */
  rise: number;
}

/** An outline and not nested lists, because a counterexample can be deeper than the stack. */
function outline(nodes: readonly TreeNode[], limit: number): Row[] {
  const rows: Row[] = [];
  const pending = [{ index: 0, depth: 0, child: 0, parentRow: 0 }];
  for (let next = pending.pop(); next && rows.length < limit; next = pending.pop()) {
    const node = nodes[next.index];
    if (!node) continue;
    const [depth, parentRow] = [next.depth + 1, rows.length];
    rows.push({ node, depth: next.depth, child: next.child, rise: rows.length - next.parentRow });
    const below = node.children.flatMap((index, position) =>
      index === null ? [] : [{ index, depth, child: position + 1, parentRow }],
    );
    for (const entry of below.reverse()) pending.push(entry);
  }
  return rows;
}

export function Subtree({ nodes }: { nodes: readonly TreeNode[] }) {
  const { limit, moreOf } = usePaging();
  const shown = outline(nodes, limit);
  return (
    <>
      <ol class="subtree" tabIndex={0} aria-label="Nodes">
        {shown.map(({ node, depth, child, rise }) => (
          <li aria-level={depth + 1} style={{ "--depth": String(depth), "--rise": String(rise) }}>
            {child > 0 && (
              <span class="branch">
                <span class="unseen">child </span>
                {child}
              </span>
            )}
            <SourceLink location={node.location} class="node">
              <span class="terminal">{node.terminal}</span>
            </SourceLink>
            <span class="quiet">
              rejected from <span class="state">{node.states.join(", ")}</span>
            </span>
          </li>
        ))}
      </ol>
      {moreOf(nodes.length - shown.length)}
    </>
  );
}
