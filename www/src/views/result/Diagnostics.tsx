import type { Diagnostic } from "../../core/generated/Diagnostic";
import type { Location } from "../../core/generated/Location";
import { usePaged } from "../paging";
import { Prose } from "../Prose";
import { SourceLink } from "../SourceLink";

export function Diagnostics({ diagnostics }: { diagnostics: readonly Diagnostic[] }) {
  const { shown, more } = usePaged(diagnostics);
  if (diagnostics.length === 0) return null;
  const place = (location: Location) => (
    <SourceLink class="place" location={location} focus>
      line {location.start.line}, column {location.start.column}
    </SourceLink>
  );
  return (
    <section>
      <ul class="diagnostics" aria-label="Errors and warnings">
        {shown.map(({ severity, location, message, hint, related }) => (
          <li class={severity}>
            <p class="where">
              {severity === "error" ? "Error" : "Warning"} at {place(location)}
            </p>
            <p>
              <Prose text={message} />
            </p>
            {related.map((label) => (
              <p class="quiet">
                At {place(label.location)}: <Prose text={label.message} />
              </p>
            ))}
            <p class="quiet">
              <Prose text={hint} />
            </p>
          </li>
        ))}
      </ul>
      {more}
    </section>
  );
}
