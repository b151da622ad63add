// A derivation as a LaTeX document for bussproofs. A proof too large for a page is set in parts.

import { count } from "../../format";
import { math, prose, UNICHAR } from "./latex-math";
import type { Shown, ShownDerivation } from "./shown";

const INFERENCES = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];
const PAGE_CHARACTERS = 170;
const PAGE_ROWS = 22;
const GAP_CHARACTERS = 6;

const PREAMBLE = String.raw`\documentclass{article}
\usepackage[landscape,margin=15mm]{geometry}
\usepackage{amssymb,bussproofs,graphicx,iftex}
${UNICHAR}
\newsavebox\proofbox
\newenvironment{fittedproof}[1][]{\begin{lrbox}{\proofbox}#1}{\DisplayProof\end{lrbox}%
  \begin{center}%
    \ifdim\wd\proofbox>\linewidth\resizebox{\linewidth}{!}{\usebox\proofbox}\else\usebox\proofbox\fi
  \end{center}}
\pagestyle{empty}`;

interface Proof {
  conclusion: string;
  /** The commands that style its bar; null if it has none. */
  bar: string | null;
  premises: Proof[];
  /** It is set on its own, and only named where it is used. */
  apart: boolean;
  /** In characters and rows, roughly. */
  width: number;
  height: number;
}

function leaf(conclusion: string, width: number): Proof {
  return { conclusion, bar: null, premises: [], apart: false, width, height: 1 };
}

/** bussproofs has no rule for more than five premises, so more are gathered over dashed lines. */
function gathered(premises: Proof[]): Proof[] {
  let groups = premises;
  for (let size = INFERENCES.length; groups.length > INFERENCES.length; size *= INFERENCES.length) {
    const members = groups;
    groups = [];
    for (let at = 0; at < members.length; at += INFERENCES.length) {
      const group = members.slice(at, at + INFERENCES.length);
      const first = groups.length * size + 1;
      const name = `\\scriptsize premises ${first}--${Math.min(first + size - 1, premises.length)}`;
      groups.push(...(group.length === 1 ? group : [inference(name, 14, "\\dashedLine", group)]));
    }
  }
  return groups;
}

function inference(conclusion: string, width: number, bar: string, all: Proof[]): Proof {
  const premises = gathered(all);
  const across = () =>
    premises.reduce((sum, it) => sum + (it.apart ? 0 : it.width) + GAP_CHARACTERS, 0);
  for (const premise of premises.toSorted((a, b) => b.width - a.width)) {
    const tooWide = across() > PAGE_CHARACTERS && premise.height > 2;
    premise.apart = tooWide || premise.height >= PAGE_ROWS;
  }
  const height = 1 + Math.max(1, ...premises.map((it) => (it.apart ? 1 : it.height)));
  return { conclusion, bar, premises, apart: false, width: Math.max(width, across()), height };
}

function proofOf(root: Shown): Proof {
  const order = [root];
  for (const { premises } of order) for (const premise of premises) order.push(premise);
  const proofs = new Map<Shown, Proof>();
  const note = (text: string) => leaf(`\\scriptsize(${text})`, text.length);
  for (const shown of order.toReversed()) {
    const { text, folded, cut, judgement, refusal } = shown;
    const premises = shown.premises.flatMap((premise) => proofs.get(premise) ?? []);
    if (folded > 0) premises.push(note(`${count(folded, "judgement")} folded`));
    if (cut > 0) premises.push(note(`${count(cut, "premise")} cut for size`));
    const bar = `\\RightLabel{\\scriptsize ${prose(judgement.rule ?? "")}}`;
    const remark = refusal === undefined ? "" : ` {\\scriptsize(${prose(refusal)})}`;
    const proof =
      judgement.rule === null
        ? leaf(`\\fbox{${math(text)}}${remark}`, text.length)
        : inference(math(text), text.length, bar, premises);
    proofs.set(shown, proof);
  }
  return proofs.get(root) ?? leaf("", 0);
}

const partName = (number: number) => `$\\mathcal{D}_{${number}}$`;

/** Adds to `parts` those that it names. No part is tall, so this does not recurse far. */
function commands({ conclusion, bar, premises }: Proof, parts: Proof[]): string[] {
  if (bar === null) return [`\\AxiomC{${conclusion}}`];
  const above = premises.flatMap((premise) =>
    premise.apart ? [`\\AxiomC{${partName(parts.push(premise) - 1)}}`] : commands(premise, parts),
  );
  return [
    ...(above.length > 0 ? above : ["\\AxiomC{}"]),
    `${bar}\\${INFERENCES[premises.length - 1] ?? "Unary"}InfC{${conclusion}}`,
  ];
}

export function latexDocument({ root, legend }: ShownDerivation): string {
  const parts = root ? [proofOf(root)] : [];
  const body: string[] = [];
  for (const [number, part] of parts.entries()) {
    const name = number > 0 ? `[${partName(number)}:\\quad]` : "";
    body.push(`\\begin{fittedproof}${name}`, ...commands(part, parts), "\\end{fittedproof}", "");
  }
  for (const { name, text } of legend) {
    const breakable = math(`${name} = ${text}`).replaceAll(", ", ",\\allowbreak\n");
    body.push(`{\\raggedright\\noindent ${breakable}\\par}`);
  }
  return [PREAMBLE, "\\begin{document}", ...body, "\\end{document}", ""].join("\n");
}
