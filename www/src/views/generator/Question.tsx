import type { JSX } from "preact";
import type { Property } from "../../core/generated/Property";
import { amendQuestion, question } from "../../state/draft";
import { checkAndShow } from "../../state/run";
import { PROPERTIES } from "../../state/settings";

/** Which property of a generator to check, and with which candidate types. */
export function Question(): JSX.Element {
  const { property, candidates } = question.value;
  return (
    <form
      class="settings question"
      onSubmit={(event) => {
        event.preventDefault();
        void checkAndShow();
      }}
    >
      <label>
        Property
        <select
          value={property ?? ""}
          onChange={({ currentTarget: { value } }) =>
            amendQuestion({ property: value === "" ? null : (value as Property) })
          }
        >
          <option value="">All</option>
          {Object.entries(PROPERTIES).map(([name, label]) => (
            <option key={name} value={name}>
              {label}
            </option>
          ))}
        </select>
      </label>
      <label>
        Candidate types
        <input
          type="text"
          value={candidates}
          placeholder="inferred if blank"
          title="Types with commas between them, such as: int -> int, float list"
          spellcheck={false}
          autocapitalize="off"
          autocomplete="off"
          onInput={({ currentTarget }) => amendQuestion({ candidates: currentTarget.value })}
        />
      </label>
    </form>
  );
}
