import type { Typing } from "../../core/generated/Typing";
import { usePaged } from "../paging";
import { SourceLink } from "../SourceLink";

export function Typings({ typings, relation }: { typings: readonly Typing[]; relation: string }) {
  const { shown, more } = usePaged(typings);
  return (
    <>
      <table class="typings">
        <tbody>
          {shown.map(({ subject, type, location }) => (
            <tr>
              <th scope="row">
                <SourceLink location={location}>{subject}</SourceLink>
              </th>
              <td class="quiet">{relation}</td>
              <td>{type}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </>
  );
}
