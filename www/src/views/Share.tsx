import { useEffect, useRef, useState } from "preact/hooks";
import { count } from "../format";
import { MAX_LINKED_BYTES } from "../links/codec";
import { openedFromDisk } from "../state/route";
import { makeLink, openLink } from "../state/sharing";
import { Dialog } from "./Dialog";

/** Chat and mail programs begin to cut links at about this length. */
const LONGEST_SAFE_LINK = 4000;

function reach(): string | null {
  if (openedFromDisk)
    return "This copy runs from your disk, so it has no address that others could open. This is the end of a link: it opens when it is added to the address of any Horseplay, or pasted into the field below in any copy.";
  if (/^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname))
    return "This address works only on this computer. Others can paste the link into the field below, in any copy of Horseplay.";
  return null;
}

function Link({ link }: { link: string }) {
  const field = useRef<HTMLInputElement>(null);
  const button = useRef<HTMLButtonElement>(null);
  const [outcome, setOutcome] = useState("");
  useEffect(() => button.current?.focus(), []);
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(link);
      setOutcome("Copied.");
    } catch {
      field.current?.focus();
      setOutcome("The browser did not let the page copy it. It is selected for you to copy.");
    }
  }
  return (
    <>
      <div class="field">
        <input
          ref={field}
          type="text"
          aria-label="The link"
          readOnly
          value={link}
          onFocus={({ currentTarget }) => currentTarget.select()}
        />
        <button ref={button} class="primary" onClick={() => void copy()}>
          Copy
        </button>
      </div>
      <p class="copied" aria-live="polite">
        {outcome}
      </p>
      {link.length > LONGEST_SAFE_LINK && (
        <p class="cut">
          It has {count(link.length, "character")}, and some programs cut links as long as that. A
          download may travel better.
        </p>
      )}
      {reach() && <p class="quiet">{reach()}</p>}
    </>
  );
}

function Receiving({ close }: { close: () => void }) {
  const field = useRef<HTMLInputElement>(null);
  const [fault, setFault] = useState("");
  async function receive(): Promise<void> {
    const found = await openLink(field.current?.value ?? "");
    if (found === null) close();
    else setFault(found);
  }
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        void receive();
      }}
    >
      <h3>Open a link from another copy</h3>
      <div class="field">
        <input ref={field} type="text" aria-label="A link to open" placeholder="…#share=…" />
        <button>Open it</button>
      </div>
      <p class="cut" aria-live="polite">
        {fault}
      </p>
    </form>
  );
}

function Sharing({ close }: { close: () => void }) {
  const [link, setLink] = useState<string | null>();
  useEffect(() => void makeLink().then(setLink), []);
  return (
    <>
      <p>
        The link holds the text, the options, the view and the step that it is at. Nothing is
        uploaded, and later edits do not change it.
      </p>
      {link && <Link link={link} />}
      {link === null && (
        <p class="cut" role="alert">
          This text is too large for a link, which holds {MAX_LINKED_BYTES / 2 ** 20} MiB at most.
          Download it, and send the file.
        </p>
      )}
      <Receiving close={close} />
    </>
  );
}

export function Share() {
  return (
    <Dialog title="Share" look="opens-share" narrow>
      {(close) => <Sharing close={close} />}
    </Dialog>
  );
}
