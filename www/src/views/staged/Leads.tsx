import type { JSX } from "preact";
import { view } from "../../state/views";

/** Where to learn more of a type error. */
export function Leads(): JSX.Element {
  return (
    <section>
      <p class="leads">
        <button onClick={() => (view.value = "reduction")}>Step through it anyway</button>
        <button onClick={() => (view.value = "run")}>See the code that it makes</button>
      </p>
    </section>
  );
}
