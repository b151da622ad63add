import type { Engine } from "../core/generated/Engine";
import { draft, language } from "../state/draft";
import { generating, stopGenerating } from "../state/generating";
import { checkAndShow, running, stop } from "../state/run";
import { chosenEngine, engine, ENGINES, timeLimit } from "../state/settings";
import { Question } from "./generator/Question";
import { MODIFIER } from "./Help";
import { Icon } from "./Icon";
import { ExtraParameters } from "./refinement/ExtraParameters";
import { TimeLimit } from "./TimeLimit";

function stopAll(): void {
  stop();
  stopGenerating();
}

export function Controls() {
  return (
    <div class="controls">
      <button
        class="primary"
        aria-keyshortcuts="Control+Enter Meta+Enter"
        onClick={() => void checkAndShow()}
      >
        <Icon name="play" /> Check <kbd aria-hidden="true">{MODIFIER}+Enter</kbd>
      </button>
      {/* Not `disabled`, which would drop the focus of whoever has just pressed it. */}
      <button aria-disabled={!running.value && !generating.value} onClick={stopAll}>
        <Icon name="stop" /> Stop
      </button>
      <div class="settings">
        {language.value.engines.length > 1 && (
          <label>
            Engine
            <select
              value={engine.value}
              onChange={({ currentTarget }) => (chosenEngine.value = currentTarget.value as Engine)}
            >
              {language.value.engines.map((name) => (
                <option key={name} value={name}>
                  {ENGINES[name]}
                </option>
              ))}
            </select>
          </label>
        )}
        <TimeLimit label="Time limit" limit={timeLimit} />
        {draft.value.language === "program" && <ExtraParameters />}
      </div>
      {draft.value.language === "generator" && <Question />}
    </div>
  );
}
