import type { JSX } from "preact";
import type { Sheet } from "../core/generated/Sheet";
import { useAnswer } from "../views/asking";
import { Failed, Placeholder, Waiting } from "../views/Placeholder";
import { Progress } from "../views/Progress";
import { SECONDS } from "./course";
import { Faults } from "./Feedback";

interface Props {
  texts: string[];
  children: (sheets: Sheet[]) => JSX.Element;
}

/** Has the core read exercise files, and shows what is made of them. */
export function Reading({ texts, children }: Props) {
  const { answered, activity, retry } = useAnswer({ kind: "sheets", texts, seconds: SECONDS });
  if (answered?.request.texts !== texts)
    return <Waiting>{activity.value && <Progress activity={activity.value} />}</Waiting>;
  const { answer } = answered;
  if (answer.kind === "failure") return <Failed failure={answer} retry={retry} />;
  const faults = answer.sheets.flatMap((read) => ("Err" in read ? read.Err : []));
  if (faults.length === 0)
    return children(answer.sheets.flatMap((it) => ("Ok" in it ? it.Ok : [])));
  return (
    <Placeholder title="This exercise cannot be read">
      <p>Please show this to whoever wrote it.</p>
      <Faults diagnostics={faults} />
    </Placeholder>
  );
}
