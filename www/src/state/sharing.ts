// Links to the playground as it stands. One that is opened becomes a copy beside the user's work.

import { exampleNamed } from "../examples";
import { LINK_FAULTS } from "../links/codec";
import { decodeSnapshot, encodeSnapshot, type Snapshot } from "../links/snapshot";
import { BLANK, draft, question, text } from "./draft";
import { generate, generated, typedArguments } from "./generating";
import { dismiss, notify } from "./notices";
import { open } from "./opening";
import { awaitPosition, presentPosition } from "./position";
import { addressOf, navigate, openedFromDisk, route } from "./route";
import { chosenEngine, engine, extraParameters, optimisations, timeLimit } from "./settings";
import { view } from "./views";

const MARK = "share=";

type Options = Pick<Snapshot, "engine" | "seconds" | "extraParameters" | "optimisations">;

function presentOptions(): Options {
  return {
    engine: engine.value,
    seconds: timeLimit.value,
    extraParameters: extraParameters.value,
    optimisations: optimisations.value,
  };
}

function setOptions(options: Options): void {
  chosenEngine.value = options.engine;
  timeLimit.value = options.seconds;
  extraParameters.value = options.extraParameters;
  optimisations.value = options.optimisations;
}

/** Null if the text is too large. From disk it is the fragment alone: the path is of no use to others. */
export async function makeLink(): Promise<string | null> {
  const { language, name, example, parts } = draft.value;
  const typed = typedArguments.value;
  const length = Math.max(-1, ...Object.keys(typed).map(Number)) + 1;
  const shown = view.value === "run" ? generated.value : null;
  const encoded = await encodeSnapshot({
    ...{ language, name, example, parts, question: question.value, ...presentOptions() },
    arguments: Array.from({ length }, (_, index) => typed[index] ?? null),
    run: shown?.text === text.value ? shown.run : null,
    view: view.value,
    position: presentPosition(),
  });
  if (encoded === null) return null;
  return openedFromDisk ? `#${MARK}${encoded}` : addressOf(`#${MARK}${encoded}`);
}

function show(snapshot: Snapshot): void {
  const { language, name, parts, question, run } = snapshot;
  const example = exampleNamed(snapshot.example)?.language === language ? snapshot.example : null;
  const own = presentOptions();
  setOptions(snapshot);
  open(
    { ...BLANK, language, name, example, parts, question, isFromLink: true },
    { onUndo: () => setOptions(own) },
  );
  // Opening a text clears these, so they come after it.
  view.value = snapshot.view;
  awaitPosition(snapshot.position);
  if (run) void generate(run.arguments, run.seed);
  typedArguments.value = Object.fromEntries(
    snapshot.arguments.flatMap((value, index) => (value === null ? [] : [[index, value]])),
  );
}

/** Takes a whole address or its fragment. Gives the reason if it cannot be opened. */
export async function openLink(link: string): Promise<string | null> {
  const start = link.indexOf(MARK);
  if (start < 0) return `That is no shared link: it has no “#${MARK}”.`;
  // Mail breaks long lines, and a sentence may end right after the link.
  const encoded = link.slice(start + MARK.length).replace(/\s|%20|%0[AD]|[.,;)>]$/gi, "");
  const decoded = await decodeSnapshot(encoded);
  if ("fault" in decoded) return LINK_FAULTS[decoded.fault];
  dismiss("link");
  show(decoded.snapshot);
  return null;
}

/** Opens the link in the address, now and whenever it changes. Calls `otherwise` if none opens now. */
export function followLinks(otherwise: () => void): void {
  let isFirst = true;
  route.subscribe(({ page, rest }) => {
    const fallBack = isFirst ? otherwise : undefined;
    isFirst = false;
    if (page !== "playground" || !rest.startsWith(MARK)) {
      fallBack?.();
      return;
    }
    // Before anything runs, so that a reload is never a second attempt.
    navigate("#", { replace: true });
    void openLink(rest).then((fault) => {
      if (fault === null) return;
      notify({ topic: "link", tone: "warning", text: `${fault} Nothing was opened from it.` });
      fallBack?.();
    });
  });
}
