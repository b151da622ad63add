// The user's documents, and the ways to begin another.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { download } from "../download";
import { LANGUAGES, type LanguageName } from "../languages";
import {
  createDocument,
  deleted,
  deleteDocument,
  rename,
  restoreDocument,
  titleOf,
} from "../state/documents";
import { BLANK, draft, textOf, type Draft } from "../state/draft";
import { documents, documentWith, newestFirst, refused } from "../state/library";
import { LONGEST_NAME } from "../state/names";
import { open, openFile } from "../state/opening";
import { Dialog } from "./Dialog";
import { FileButton } from "./FileButton";

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

function standingOf({ id, editedAt }: Draft): string {
  if (editedAt === null) return "Not kept until you edit or rename it";
  if (refused.value.some((other) => other.id === id)) return "Not saved: download it";
  const when = new Date(editedAt);
  return `Edited ${Number.isNaN(when.getTime()) ? "earlier" : WHEN.format(when)}`;
}

function Renaming({ kept, done }: { kept: Draft; done: () => void }) {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    field.current?.focus();
    field.current?.setSelectionRange(0, kept.name.replace(/\.\w+$/, "").length);
  }, []);
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        rename(kept, field.current?.value ?? kept.name);
        done();
      }}
      onKeyDown={(event) => {
        if (event.key !== "Escape") return;
        // Or it would close the dialog too.
        event.preventDefault();
        done();
      }}
    >
      <input
        ref={field}
        type="text"
        aria-label="New name"
        defaultValue={kept.name}
        maxLength={LONGEST_NAME}
        spellcheck={false}
        autocapitalize="off"
      />
      <button class="primary">Save</button>
    </form>
  );
}

function Row({ kept, isDeleted, close }: { kept: Draft; isDeleted: boolean; close: () => void }) {
  const [isRenaming, setRenaming] = useState(false);
  const renamer = useRef<HTMLButtonElement>(null);
  const title = titleOf(kept);
  const isOpen = kept.id === draft.value.id;
  function choose(): void {
    close();
    if (!isOpen) open(kept, { quietly: true });
  }
  function endRenaming(): void {
    setRenaming(false);
    renamer.current?.focus();
  }
  const action = (verb: string) => ({ class: "link", "aria-label": `${verb} ${title}` });
  return (
    <li class={isOpen ? "open" : undefined}>
      {isDeleted ? (
        <p class="quiet">Deleted “{title}”.</p>
      ) : isRenaming ? (
        <Renaming kept={kept} done={endRenaming} />
      ) : (
        <button class="card" aria-current={isOpen} onClick={choose}>
          <strong>{title}</strong>
          <span>
            {standingOf(kept)} · {LANGUAGES[kept.language].singular}
          </span>
        </button>
      )}
      <div class="actions">
        {!isDeleted && (
          <>
            <button {...action("Rename")} ref={renamer} onClick={() => setRenaming(!isRenaming)}>
              Rename
            </button>
            <button {...action("Download")} onClick={() => download(kept.name, textOf(kept))}>
              Download
            </button>
          </>
        )}
        {/* One button for both, so that the focus is on Undo once Delete has been pressed. */}
        {kept.editedAt !== null && (
          <button
            {...action(isDeleted ? "Undo deleting" : "Delete")}
            onClick={() => (isDeleted ? restoreDocument : deleteDocument)(kept)}
          >
            {isDeleted ? "Undo" : "Delete"}
          </button>
        )}
      </div>
    </li>
  );
}

function Shelf({ close }: { close: () => void }) {
  const gone = deleted.value.filter(({ id }) => !documentWith(id));
  const kept = newestFirst([...documents.value, ...gone]);
  const isListed = draft.value === BLANK || kept.some(({ id }) => id === draft.value.id);
  return (
    <>
      <p class="quiet">
        What you edit is saved as you type, in this browser only. Download what you cannot afford to
        lose.
      </p>
      <ul class="documents" aria-label="Your documents">
        {(isListed ? kept : [draft.value, ...kept]).map((it) => (
          <Row key={it.id} kept={it} isDeleted={gone.includes(it)} close={close} />
        ))}
      </ul>
      <h3>Begin another</h3>
      <div class="beginnings">
        {(Object.keys(LANGUAGES) as LanguageName[]).map((language) => (
          <button
            key={language}
            onClick={() => {
              close();
              createDocument(language);
            }}
          >
            New {LANGUAGES[language].singular}
          </button>
        ))}
        <FileButton
          label="Open a file"
          onFile={(file) => {
            close();
            return openFile(file);
          }}
        />
      </div>
    </>
  );
}

export function Documents() {
  return (
    <Dialog title="Documents" look="opens-documents" narrow>
      {(close) => <Shelf close={close} />}
    </Dialog>
  );
}
