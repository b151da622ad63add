// Large problems in each language, and problems with large answers.

import { oneLargeRule, problem } from "../tests/playground";
import { manyRules } from "./inputs";
import { chain, helpers } from "./staged-inputs";

const lines = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");

/** Its only path is rejected after 2^levels nodes, in which no stretch repeats at once. */
function longPath(levels: number): string {
  const rules = lines(levels, (n) => `F${n + 1} x -> F${n} (t${n} (F${n} x)).`);
  const transitions = lines(levels, (n) => `q t${n} -> q.`);
  return problem(`S -> F${levels} boom.\nF0 x -> x.\n${rules}`, transitions);
}

/** The automaton may take either child, so it is refuted only by the whole tree of 2^levels - 1 nodes. */
function wideTree(levels: number): string {
  const rules = lines(levels - 1, (n) => `F${n + 1} -> br F${n} F${n}.`);
  const automaton = "%BEGINATA\nq br -> (1,q) \\/ (2,q).\nq boom -> false.\n%ENDATA\n";
  return `%BEGING\nS -> F${levels - 1}.\nF0 -> boom.\n${rules}%ENDG\n${automaton}`;
}

function generator(count: number, leaf: string): string {
  const steps = lines(count, (n) => `let make${n + 1} x = Plus (make${n >> 1} x, Int ${n})`);
  return `let make0 x = ${leaf}\n${steps}let main n = let x = gensym () in Abs (x, make${count} x)\n`;
}

function booleanProgram(count: number): string {
  const define = (n: number, body: string) =>
    `let f${n} : Bool -> Bool = fun (x : Bool) -> ${body};;`;
  const steps = lines(count, (n) => define(n + 1, `not (f${n} (not x))`));
  return `${define(0, "x")}\n${steps}if f${count} true then () else fail([]);;\n`;
}

function mlProgram(count: number, claim: string): string {
  const steps = lines(count, (n) => `let f${n + 1} x = not (f${n} (not x))`);
  return `let f0 x = x\n${steps}let main b = assert (${claim.replace("f", `f${count}`)})\n`;
}

/** What it is, its file's extension, its verdict, and its text. */
export const LARGE_INPUTS = [
  ["A scheme of 10,001 rules", "hrs", "holds", manyRules(10_000)],
  ["One rule of 100,000 leaves, on one line", "hrs", "holds", oneLargeRule(100_000)],
  ["A counterexample of 16,384 nodes", "hrs", "violated", longPath(14)],
  ["A counterexample that is a tree of 16,383 nodes", "hrs", "violated", wideTree(14)],
  ["A generator of 2,000 functions", "gen", "holds", generator(2000, "x")],
  ["The same, making open code", "gen", "violated", generator(2000, "gensym ()")],
  ["A staged program of 20,000 lines", "nj", "holds", helpers(20_000)],
  ["20,000 nested binders", "nj", "holds", chain(20_000)],
  ["A Boolean program of 5,000 functions", "bool", "holds", booleanProgram(5000)],
  ["An ML program of 2,000 functions", "ml", "holds", mlProgram(2000, "f b = b")],
  ["The same, failing", "ml", "violated", mlProgram(2000, "f b")],
] as const;
