import type { Signal } from "@preact/signals";
import { TIME_LIMITS } from "../state/settings";

function describeLimit(seconds: number | null): string {
  if (seconds === null) return "None";
  return seconds < 60 ? `${seconds} s` : `${seconds / 60} min`;
}

export function TimeLimit({ label, limit }: { label: string; limit: Signal<number | null> }) {
  return (
    <label>
      {label}
      <select
        onChange={({ currentTarget }) =>
          (limit.value = TIME_LIMITS[currentTarget.selectedIndex] ?? null)
        }
      >
        {TIME_LIMITS.map((seconds) => (
          <option key={seconds} selected={seconds === limit.value}>
            {describeLimit(seconds)}
          </option>
        ))}
      </select>
    </label>
  );
}
