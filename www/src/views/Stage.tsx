// The tabs of the views, and the view that is open.

import { useEffect, useRef } from "preact/hooks";
import { generation, language } from "../state/draft";
import { announce } from "../state/notices";
import { report, verdictsAwaited } from "../state/run";
import { view, VIEWS, type ViewName } from "../state/views";
import { Icon } from "./Icon";
import { lazy } from "./lazy";
import { Result } from "./result/Result";
import { ICONS, TITLES } from "./result/Status";
import { SourceLine } from "./SourceLine";

const PANELS = {
  result: Result,
  stepper: lazy(async () => (await import("./stepper/StepperView")).StepperView),
  traversal: lazy(async () => (await import("./traversal/TraversalView")).TraversalView),
  proof: lazy(async () => (await import("./proof/ProofView")).ProofView),
  tree: lazy(async () => (await import("./tree/TreeView")).TreeView),
  automaton: lazy(async () => (await import("./automaton/AutomatonView")).AutomatonView),
  pipeline: lazy(async () => (await import("./generator/PipelineView")).PipelineView),
  run: lazy(async () => (await import("./generator/RunView")).RunView),
  derivation: lazy(async () => (await import("./staged/DerivationView")).DerivationView),
  reduction: lazy(async () => (await import("./staged/ReductionView")).ReductionView),
  classifiers: lazy(async () => (await import("./staged/ClassifiersView")).ClassifiersView),
  compare: lazy(async () => (await import("./compare/CompareView")).CompareView),
  failure: lazy(async () => (await import("./program/FailureView")).FailureView),
  rounds: lazy(async () => (await import("./program/RoundsView")).RoundsView),
  refinement: lazy(async () => (await import("./refinement/RefinementView")).RefinementView),
  typing: lazy(async () => (await import("./program/TypingView")).TypingView),
  engines: lazy(async () => (await import("./program/EnginesView")).EnginesView),
};

function Verdict() {
  const verdict = report.value?.verdict;
  if (!verdict) return null;
  return (
    <span class={`badge ${verdict}`} role="img" aria-label={verdict}>
      <Icon name={ICONS[verdict]} />
    </span>
  );
}

/** Arrows move the focus and leave the view, so that no view starts work in passing. */
function moveFocus(event: KeyboardEvent, from: ViewName): void {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!step) return;
  const { views } = language.value;
  const next = views.at((views.indexOf(from) + step) % views.length);
  document.getElementById(`tab-${next ?? from}`)?.focus();
  event.preventDefault();
}

export function Stage() {
  const tabs = useRef<HTMLDivElement>(null);
  const panel = useRef<HTMLDivElement>(null);
  const Panel = PANELS[view.value];

  const awaited = verdictsAwaited.value;
  useEffect(() => {
    const { top = 0 } = tabs.current?.getBoundingClientRect() ?? {};
    if (awaited > 0 && (top < 0 || top > innerHeight / 2)) tabs.current?.scrollIntoView();
    // The Result tab speaks for itself.
    const answer = report.peek();
    if (awaited > 0 && answer && view.peek() !== "result")
      announce(`${TITLES[answer.verdict]}. ${answer.summary}`);
  }, [awaited]);

  // A button that leads to another view goes away with its own.
  const lastView = useRef(view.value);
  useEffect(() => {
    if (lastView.current !== view.value && document.activeElement === document.body)
      panel.current?.focus({ preventScroll: true });
    lastView.current = view.value;
  }, [view.value]);

  function open(name: ViewName): void {
    view.value = name;
    // The stepper's keys work at once, and the tabs' arrows do not take them.
    panel.current?.focus({ preventScroll: true });
  }

  return (
    <>
      <div class="tabs" role="tablist" aria-label="Views" ref={tabs}>
        {language.value.views.map((name) => (
          <button
            key={name}
            id={`tab-${name}`}
            role="tab"
            aria-selected={name === view.value}
            aria-controls="stage"
            tabIndex={name === view.value ? 0 : -1}
            onClick={() => open(name)}
            onKeyDown={(event) => moveFocus(event, name)}
          >
            {name === "result" && <Verdict />}
            {VIEWS[name]}
          </button>
        ))}
      </div>
      <div
        id="stage"
        class="stage"
        role="tabpanel"
        aria-labelledby={`tab-${view.value}`}
        tabIndex={-1}
        ref={panel}
      >
        <Panel key={view.value === "result" ? "result" : generation.value} />
        {view.value !== "result" && <SourceLine />}
      </div>
    </>
  );
}
