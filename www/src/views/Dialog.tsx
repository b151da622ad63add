import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Icon } from "./Icon";

interface Props {
  title: string;
  /** The button's words, if not the title, and its class. */
  label?: string;
  look?: string;
  narrow?: boolean;
  children: (close: () => void) => ComponentChildren;
}

/** A button, and the modal dialog that it opens. Its contents are made anew each time. */
export function Dialog({ title, label = title, look, narrow, children }: Props) {
  const [button, dialog] = [useRef<HTMLButtonElement>(null), useRef<HTMLDialogElement>(null)];
  const [isOpen, setOpen] = useState(false);
  useLayoutEffect(() => {
    if (!isOpen) return;
    // The focus returns to where it was, and Safari gives none to a button that is clicked.
    button.current?.focus();
    dialog.current?.showModal();
  }, [isOpen]);
  const close = () => {
    dialog.current?.close();
    setOpen(false);
  };
  return (
    <>
      <button ref={button} class={look} aria-haspopup="dialog" onClick={() => setOpen(true)}>
        {label}
      </button>
      {isOpen && (
        <dialog
          ref={dialog}
          class={narrow ? "narrow" : undefined}
          aria-label={title}
          closedby="any"
          onCancel={(event) => event.target === dialog.current && close()}
          onClose={() => setOpen(false)}
        >
          <div class="heading">
            <h2>{title}</h2>
            <button class="plain" aria-label="Close" onClick={close}>
              <Icon name="cross" />
            </button>
          </div>
          {children(close)}
        </dialog>
      )}
    </>
  );
}
