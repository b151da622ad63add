import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { Icon } from "./Icon";

interface Props {
  title: string;
  children: (close: () => void) => ComponentChildren;
}

/** A button, and the modal dialog that it opens. */
export function Dialog({ title, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const close = () => dialog.current?.close();
  return (
    <>
      <button aria-haspopup="dialog" onClick={() => dialog.current?.showModal()}>
        {title}
      </button>
      <dialog ref={dialog} aria-label={title} closedby="any">
        <header>
          <h2>{title}</h2>
          <button class="plain" aria-label="Close" onClick={close}>
            <Icon name="cross" />
          </button>
        </header>
        {children(close)}
      </dialog>
    </>
  );
}
