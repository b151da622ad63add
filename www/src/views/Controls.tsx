import type { Engine } from "../core/generated/Engine";
import { checkAndShow, running, stop } from "../state/run";
import { engine, ENGINES, TIME_LIMITS, timeLimit } from "../state/settings";
import { MODIFIER } from "./Help";
import { Icon } from "./Icon";

function describeLimit(seconds: number | null): string {
  if (seconds === null) return "None";
  return seconds < 60 ? `${seconds} s` : `${seconds / 60} min`;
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
      <button aria-disabled={!running.value} onClick={stop}>
        <Icon name="stop" /> Stop
      </button>
      <div class="settings">
        <label>
          Engine
          <select
            value={engine.value}
            onChange={({ currentTarget }) => (engine.value = currentTarget.value as Engine)}
          >
            {Object.entries(ENGINES).map(([name, label]) => (
              <option key={name} value={name}>
                {label}
              </option>
            ))}
          </select>
        </label>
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
      </div>
    </div>
  );
}
