import type { Section } from "../languages/reference";
import { Prose } from "./Prose";

export function Definitions({ title, rows }: Section) {
  return (
    <>
      <h3>{title}</h3>
      <dl class="definitions">
        {rows.map(([term, meaning]) => (
          <div key={term}>
            <dt>
              <code>{term}</code>
            </dt>
            <dd>
              <Prose text={meaning} />
            </dd>
          </div>
        ))}
      </dl>
    </>
  );
}
