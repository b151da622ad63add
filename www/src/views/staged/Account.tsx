// The last reduction in words, with the escape or the ending that it brought.

import type { JSX } from "preact";
import type { StagedMoment } from "../../core/generated/StagedMoment";
import { playing } from "../../state/playing";
import { Prose } from "../Prose";
import { SourceLink } from "../SourceLink";

export function Account({ moment }: { moment: StagedMoment }): JSX.Element {
  const { position, length, rule, sentence, ending } = moment;
  const escapes = moment.escapes.filter((escape) => escape.position === position);
  return (
    <section
      class="narration account-of-reduction"
      aria-label="This step"
      aria-live={playing.value ? "off" : "polite"}
      tabIndex={0}
    >
      <p>
        <strong class="procedure">{rule ?? "Start"}</strong>
        <Prose text={sentence} />
      </p>
      {escapes.map(({ harmless, sentence, location }) => (
        <p class={harmless ? "escape harmless" : "escape"}>
          <strong>{harmless ? "A harmless escape." : "Scope extrusion."}</strong>{" "}
          <Prose text={sentence} />{" "}
          {location && (
            <SourceLink class="place" location={location}>
              See line {location.start.line}.
            </SourceLink>
          )}
        </p>
      ))}
      {position === length && (
        <p class="ending">
          <Prose text={ending} />
        </p>
      )}
    </section>
  );
}
