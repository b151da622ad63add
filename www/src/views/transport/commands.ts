// The commands of any stepping, with their keys.

import { playing } from "../../state/playing";
import type { IconName } from "../Icon";

export interface Command {
  label: string;
  icon: IconName;
  /** As `aria-keyshortcuts` spells it. */
  key: string;
  /** As it is shown. */
  cap: string;
  run: () => void;
}

/** A command that ends play, as every move by hand does. */
export function byHand(command: Command): Command {
  const run = (): void => {
    playing.value = false;
    command.run();
  };
  return { ...command, run };
}

function keyOf({ key, shiftKey }: KeyboardEvent): string {
  if (key.length === 1) return key.toUpperCase();
  return shiftKey ? `Shift+${key}` : key;
}

const HAVE_THEIR_OWN_KEYS = '.cm-editor, input[type="text"], textarea, select, dialog';

/** Takes a key unless it is meant for an editor, a field, a list of options, a dialog or a figure. */
export function obey(event: KeyboardEvent, commands: readonly Command[]): void {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target instanceof Element && event.target.closest(HAVE_THEIR_OWN_KEYS)) return;
  const command = commands.find(({ key }) => key === keyOf(event));
  if (!command) return;
  event.preventDefault();
  command.run();
}
