import { useComputed } from "@preact/signals";
import { openCertificate } from "../../state/opening";
import {
  downloadCertificate,
  restsOnTypeError,
  result,
  running,
  stale,
  type Outcome,
} from "../../state/run";
import { FileButton } from "../FileButton";
import { Leads } from "../staged/Leads";
import { Diagnostics } from "./Diagnostics";
import { Evidence } from "./Evidence";
import { Status } from "./Status";

function Details({ outcome }: { outcome: Outcome }) {
  switch (outcome.kind) {
    case "check":
      return (
        <>
          <Diagnostics diagnostics={outcome.report.diagnostics} />
          {restsOnTypeError(outcome.report) && !stale.value && <Leads />}
          {outcome.report.explanation && <Evidence explanation={outcome.report.explanation} />}
        </>
      );
    case "certify":
      return <Diagnostics diagnostics={outcome.certification.diagnostics} />;
    case "failure":
      return null;
  }
}

export function Result() {
  const busy = useComputed(() => running.value !== null).value;
  const outcome = result.value?.outcome;
  const proved =
    outcome?.kind === "check" &&
    (outcome.report.evidence !== null || restsOnTypeError(outcome.report));
  return (
    <section class="result" aria-label="Result" data-busy={busy}>
      <Status />
      {outcome && (
        <div class="details" key={outcome}>
          <Details outcome={outcome} />
        </div>
      )}
      <footer>
        {proved && !stale.value && (
          <button onClick={() => void downloadCertificate()}>Download certificate</button>
        )}
        <FileButton label="Check a certificate" onFile={openCertificate} />
      </footer>
    </section>
  );
}
