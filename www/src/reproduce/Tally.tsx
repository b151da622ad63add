import type { Agreement } from "../core/generated/Agreement";
import { Icon, type IconName } from "../views/Icon";
import { linesOf, type Sheet } from "./sheets";

const KINDS: Record<Agreement, { one: string; several?: string; icon?: IconName }> = {
  agrees: { one: "agrees", several: "agree", icon: "check" },
  departs: { one: "departs", several: "depart", icon: "alert" },
  differs: { one: "differs", several: "differ", icon: "cross" },
  "no-answer": { one: "no answer", icon: "question" },
  "not-run": { one: "not run" },
  "no-input": { one: "no input" },
};

export function AgreementMark({ agreement }: { agreement: Agreement }) {
  const { one, icon } = KINDS[agreement];
  return (
    <span class={`agreement ${agreement}`}>
      {icon && <Icon name={icon} />}
      {one}
    </span>
  );
}

/** How many rows there are of each kind. */
export function Tally({ sheets }: { sheets: readonly Sheet[] }) {
  const found = sheets.flatMap(linesOf).map(({ finding }) => finding.value.agreement);
  const counts = Object.entries(KINDS)
    .map(([kind, words]) => ({ kind, ...words, amount: found.filter((it) => it === kind).length }))
    .filter(({ amount }) => amount > 0);
  return (
    <span class="tally">
      {counts.map(({ kind, one, several, amount }, index) => (
        <>
          {index > 0 && ", "}
          <span class={`agreement ${kind}`}>
            {amount} {several ? (amount === 1 ? one : several) : one.replace("no ", "without ")}
          </span>
        </>
      ))}
    </span>
  );
}
