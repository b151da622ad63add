import { dismiss, notices } from "../state/notices";
import { Icon } from "./Icon";

/** A notice's buttons go with it, and must not take the focus into nothing. */
function leaving(act: () => void): () => void {
  return () => {
    document.querySelector("main")?.focus({ preventScroll: true });
    act();
  };
}

export function Notices() {
  return (
    <div class="notices" role="log" aria-label="Notices">
      {notices.value.map(({ topic, tone, text, action }) => (
        <div key={topic} class={`notice ${tone}`}>
          <p>{text}</p>
          {action && <button onClick={leaving(action.run)}>{action.label}</button>}
          <button class="plain" aria-label="Dismiss" onClick={leaving(() => dismiss(topic))}>
            <Icon name="cross" />
          </button>
        </div>
      ))}
    </div>
  );
}
