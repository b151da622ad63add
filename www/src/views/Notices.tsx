import { dismiss, notices } from "../state/notices";
import { Icon } from "./Icon";

export function Notices() {
  return (
    <div class="notices" role="log" aria-label="Notices">
      {notices.value.map(({ topic, tone, text, action }) => (
        <div key={topic} class={`notice ${tone}`}>
          <p>{text}</p>
          {action && <button onClick={action.run}>{action.label}</button>}
          <button class="plain" aria-label="Dismiss" onClick={() => dismiss(topic)}>
            <Icon name="cross" />
          </button>
        </div>
      ))}
    </div>
  );
}
