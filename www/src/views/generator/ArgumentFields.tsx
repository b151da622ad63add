// A field for each argument of a run. What is typed is shared by the views that run the text.

import type { JSX } from "preact";
import { typedArguments } from "../../state/generating";

/** Null where the program is too ill typed to say. */
type Types = readonly (string | null)[];

const SUGGESTIONS = new Map([
  ["int", "3"],
  ["bool", "true"],
  ["float", "1.5"],
  ["unit", "()"],
  ["int list", "[1; 2; 3]"],
  ["bool list", "[true; false]"],
  ["float list", "[0.5; 1.5]"],
]);

function suggestion(type: string | null): string {
  return SUGGESTIONS.get(type?.replace(/'\w+/, "int") ?? "") ?? "";
}

/** What the fields hold, for arguments that begin at the position `first`. */
export function argumentValues(types: Types, first = 0): string[] {
  return types.map((type, index) => typedArguments.value[first + index] ?? suggestion(type));
}

interface Props {
  noun: string;
  types: Types;
  first?: number;
}

export function ArgumentFields({ noun, types, first = 0 }: Props): JSX.Element {
  const values = argumentValues(types, first);
  return (
    <>
      {types.map((type, index) => (
        <label key={index}>
          <span>
            {noun} {index + 1}
            {type !== null && (
              <>
                : <code class="type">{type}</code>
              </>
            )}
          </span>
          <input
            type="text"
            value={values[index]}
            placeholder={type === null ? "such as 3 or true" : undefined}
            spellcheck={false}
            autocapitalize="off"
            autocomplete="off"
            onInput={({ currentTarget: { value } }) =>
              (typedArguments.value = { ...typedArguments.value, [first + index]: value })
            }
          />
        </label>
      ))}
    </>
  );
}
