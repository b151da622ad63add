import type { ComponentChildren } from "preact";
import { storageIsBlocked, unsaved } from "./saved";
import { studentName } from "./work";

export function HandIn({ children }: { children: ComponentChildren }) {
  return (
    <div class="hand-in">
      <label>
        Your name (optional)
        <input
          value={studentName.value}
          maxLength={200}
          autocomplete="name"
          onInput={({ currentTarget }) => studentName.update(() => currentTarget.value)}
        />
      </label>
      {children}
    </div>
  );
}

export function StorageWarning() {
  const isFull = unsaved.value.length > 0;
  return (
    <div role="alert">
      {(storageIsBlocked || isFull) && (
        <div class="notice warning lasting">
          <p>
            This browser's storage is {storageIsBlocked ? "blocked" : "full"}, so what you write
            here will not survive a reload. Download it before you leave.
          </p>
        </div>
      )}
    </div>
  );
}
