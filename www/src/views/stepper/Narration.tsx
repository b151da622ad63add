// The last step in words: its procedure, its judgement, a sentence, and what it added to Θ.

import type { Change } from "../../core/generated/Change";
import type { Moment } from "../../core/generated/Moment";
import type { Report } from "../../core/generated/Report";
import { playing } from "../../state/playing";
import { Icon } from "../Icon";
import { usePaged } from "../paging";
import { Prose } from "../Prose";
import { ICONS, TITLES } from "../result/Status";
import { SourceLink } from "../SourceLink";
import { PROCEDURES } from "./procedures";

function Changes({ changes }: { changes: readonly Change[] }) {
  const { shown, more } = usePaged(changes);
  return (
    <div class="changes">
      <h3>Changes to Θ</h3>
      {changes.length === 0 && <p class="quiet">This step adds nothing.</p>}
      <ul>
        {shown.map(({ variable, added, opens }) => (
          <li>
            <code>{variable}</code> gains <code class="type">{added}</code>
            {opens !== null && (
              <span class="quiet">
                , which opens <code>{opens}</code>
              </span>
            )}
          </li>
        ))}
      </ul>
      {more}
    </div>
  );
}

function Outcome({ report: { verdict, summary, evidence } }: { report: Report }) {
  return (
    <div class={`changes outcome ${verdict}`}>
      <h3>
        <span class={`badge ${verdict}`}>
          <Icon name={ICONS[verdict]} />
        </span>
        {TITLES[verdict]}
      </h3>
      <p>
        <Prose text={summary} /> {evidence !== null && "The evidence is independently checked."}
      </p>
    </div>
  );
}

export function Narration({ moment }: { moment: Moment }) {
  const { position, known, procedure, judgement, sentence, changes, location, outcome } = moment;
  return (
    <section
      class="narration"
      aria-label="This step"
      aria-live={playing.value ? "off" : "polite"}
      tabIndex={0}
    >
      <div class="account">
        <p class="work">
          <strong class="procedure" title={procedure ? PROCEDURES[procedure] : undefined}>
            {procedure ?? "Start"}
          </strong>
          {judgement !== null && (
            <SourceLink class="judgement" location={location}>
              {judgement}
            </SourceLink>
          )}
        </p>
        {moment.notice !== null && (
          <p class="cut">
            <Prose text={moment.notice} />
          </p>
        )}
        <p>
          <Prose text={sentence} />
        </p>
      </div>
      {outcome && position === known ? <Outcome report={outcome} /> : <Changes changes={changes} />}
    </section>
  );
}
