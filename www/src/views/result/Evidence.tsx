import type { Explanation } from "../../core/generated/Explanation";
import { count } from "../../format";
import type { LanguageName } from "../../languages";
import { draft } from "../../state/draft";
import { refined } from "../../state/refined";
import { Findings } from "../generator/Findings";
import { FailingRun } from "../program/FailingRun";
import { Prose } from "../Prose";
import { RefinementTypes } from "../refinement/RefinementTypes";
import { Path } from "./Path";
import { Subtree } from "./Subtree";
import { Typings } from "./Typings";

const HOW_TO_READ_TYPES =
  "A state, as a type, describes the trees accepted from it. A function of type `(p ∧ q) → r` turns a tree accepted from both `p` and `q` into one accepted from `r`.";
const HOW_TO_READ_CLASSIFIERS =
  "`⟨int⟩^γx` is code for an integer that may use `x` and the variables bound around it. Code of `γ0` is closed, and `γ2 ≻ γ1` says that `γ2` lies inside `γ1`.";
const HOW_TO_READ_ARROWS =
  "`f : σ → τ` says that `f` can give `τ` for an argument of type `σ`, and `δ(x)` lists the arguments that `x` is given. Nothing else can happen, and the main term does not fail. `⋀∅` is a function that is not known to do anything.";

const HOW_TO_READ: Record<LanguageName, string> = {
  scheme: HOW_TO_READ_TYPES,
  generator: HOW_TO_READ_TYPES,
  staged: HOW_TO_READ_CLASSIFIERS,
  boolean: HOW_TO_READ_ARROWS,
  program: `${HOW_TO_READ_ARROWS} A function takes one tuple: any variables that it uses from outside, and then its parameters.`,
};

function Omitted({ amount, noun }: { amount: number; noun: string }) {
  if (amount === 0) return null;
  return (
    <p class="cut">Cut for size: {count(amount, `more ${noun}`)}. The certificate has them all.</p>
  );
}

export function Evidence({ explanation }: { explanation: Explanation }) {
  switch (explanation.kind) {
    case "generator":
      return <Findings checks={explanation.checks} code={explanation.code} />;
    case "run":
      return <FailingRun run={explanation} />;
    case "types":
      if (refined.value)
        return (
          <section aria-label="Types">
            <h3>The refinement types that prove it</h3>
            <RefinementTypes functions={refined.value.functions} />
            <Omitted amount={explanation.omitted} noun="typing" />
          </section>
        );
      return (
        <section aria-label="Types">
          <h3>The types that prove it</h3>
          <p class="quiet">
            <Prose text={HOW_TO_READ[draft.value.language]} />
          </p>
          <Typings typings={explanation.typings} relation=":" />
          {explanation.abbreviations.length > 0 && (
            <>
              <h4>where</h4>
              <Typings typings={explanation.abbreviations} relation="=" />
            </>
          )}
          <Omitted amount={explanation.omitted} noun="typing" />
        </section>
      );
    case "facts":
      return (
        <section aria-label="Facts">
          <h3>The facts that prove it</h3>
          <p class="quiet">
            Each term's tree is accepted from the states beside it, and unfolding a term leads only
            to more of these facts.
          </p>
          <Typings typings={explanation.typings} relation=":" />
          <Omitted amount={explanation.omitted} noun="term" />
        </section>
      );
    case "path":
      return (
        <section aria-label="Counterexample">
          <h3>
            {explanation.complete ? "The path that is rejected" : "The path begins like this"}
          </h3>
          <p class="quiet">
            From the root down: each node's label, under the state that reads it. A number is the
            child taken. Select a node to see its source.
          </p>
          <Path steps={explanation.steps} complete={explanation.complete} />
        </section>
      );
    case "tree":
      return (
        <section aria-label="Counterexample">
          <h3>
            {explanation.complete
              ? "The part of the tree that is rejected"
              : "The rejected tree begins like this"}
          </h3>
          <p class="quiet">
            Children that do not matter are left out. Select a node to see its source.
          </p>
          <Subtree nodes={explanation.nodes} />
          {!explanation.complete && (
            <p class="cut">Cut for size: the tree goes on below these nodes.</p>
          )}
        </section>
      );
  }
}
