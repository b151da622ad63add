import type { Engine } from "../core/generated/Engine";
import { draft, language } from "../state/draft";
import { generating, stopGenerating } from "../state/generating";
import { checkAndShow, running, stop } from "../state/run";
import { chosenEngine, engine, ENGINES, TIME_LIMITS, timeLimit } from "../state/settings";
import { Question } from "./generator/Question";
import { MODIFIER } from "./Help";
import { Icon } from "./Icon";
import { ExtraParameters } from "./refinement/ExtraParameters";

function describeLimit(seconds: number | null): string {
  if (seconds === null) return "None";
  return seconds < 60 ? `${seconds} s` : `${seconds / 60} min`;
}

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
        <label>
          Time limit
          <select
            onChange={({ currentTarget }) =>
              (timeLimit.value = TIME_LIMITS[currentTarget.selectedIndex] ?? null)
            }
          >
            {TIME_LIMITS.map((seconds) => (
              <option key={seconds} selected={seconds === timeLimit.value}>
                {describeLimit(seconds)}
              </option>
            ))}
          </select>
        </label>
        {draft.value.language === "program" && <ExtraParameters />}
      </div>
      {draft.value.language === "generator" && <Question />}
    </div>
  );
}
