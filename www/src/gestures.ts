// What works anywhere in the playground: Ctrl+Enter, pasting a whole file, dropping one.
// The listeners capture, so that they come before the editors' own.

import { effect } from "@preact/signals";
import { LANGUAGES } from "./languages";
import { offerDropped } from "./reproduce/folders";
import { language } from "./state/draft";
import { notify } from "./state/notices";
import { openFile, openPasted } from "./state/opening";
import { page } from "./state/route";
import { checkAndShow } from "./state/run";

function claim(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}

function onKey(event: KeyboardEvent): void {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  claim(event);
  if (!event.repeat) void checkAndShow();
}

function onPaste(event: ClipboardEvent): void {
  const pasted = event.clipboardData?.getData("text/plain") ?? "";
  const written = Object.values(LANGUAGES).find(({ isWholeFile }) => isWholeFile(pasted));
  if (event.target instanceof HTMLInputElement || !written) return;
  if (language.value.resembles?.some((name) => LANGUAGES[name] === written)) return;
  // One editor takes a whole file of its own language as it takes any text.
  if (written === language.value && written.panes.length === 1) return;
  claim(event);
  void openPasted(pasted, written);
}

function onDrag(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes("Files")) return;
  claim(event);
  document.body.classList.toggle("dropping", event.type === "dragover");
  if (event.type !== "drop" || offerDropped(event.dataTransfer)) return;
  const [file, another] = event.dataTransfer.files;
  if (another) notify({ topic: "file", tone: "warning", text: "Drop one file at a time." });
  else if (file) void openFile(file);
}

export function listenForGestures(): void {
  effect(() => {
    if (page.value !== "playground") return undefined;
    const leaving = new AbortController();
    const options = { capture: true, signal: leaving.signal };
    addEventListener("keydown", onKey, options);
    addEventListener("paste", onPaste, options);
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      addEventListener(type, onDrag, options);
    }
    return () => leaving.abort();
  });
}
