import type { JSX } from "preact";
import { conjuncts, type TypedFunction } from "../../state/refined";
import { usePaged } from "../paging";
import { Prose } from "../Prose";
import { SourceLink } from "../SourceLink";

const ALWAYS =
  "`{u:int | u ≥ x}` is an integer that is at least `x`, and `x:int → …` names an argument for the rest of the type.";
const NOTATIONS = [
  [/∀/, "`∀a.` is an extra parameter: an integer that each caller chooses, for the type alone."],
  [/^∧/, "A function whose types are joined by `∧` has them all."],
] as const;

function howToRead(functions: readonly TypedFunction[]): string {
  const lines = functions.flatMap(conjuncts).map(({ sign, type }) => sign + type);
  const used = NOTATIONS.filter(([form]) => lines.some((line) => form.test(line)));
  return [ALWAYS, ...used.map(([, meaning]) => meaning)].join(" ");
}

export function RefinementTypes({ functions }: { functions: TypedFunction[] }): JSX.Element {
  const { shown, more } = usePaged(functions);
  return (
    <>
      <p class="quiet">
        <Prose text={howToRead(functions)} />
      </p>
      <table class="typings refined">
        {shown.map((typed) => (
          <tbody>
            {conjuncts(typed).map(({ sign, type }, index) => (
              <tr>
                {index === 0 && (
                  <th scope="rowgroup" rowSpan={typed.types.length}>
                    <SourceLink location={typed.location}>{typed.name}</SourceLink>
                  </th>
                )}
                <td class="quiet">{sign}</td>
                <td>{type}</td>
              </tr>
            ))}
          </tbody>
        ))}
      </table>
      {more}
    </>
  );
}
