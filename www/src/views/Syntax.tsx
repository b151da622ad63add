import { LANGUAGES, type LanguageName } from "../languages";
import { REFERENCE } from "../languages/reference";
import { Definitions } from "./Definitions";
import { Dialog } from "./Dialog";

/** The button above an editor, and the reference that it opens. */
export function Syntax({ language, pane }: { language: LanguageName; pane: number }) {
  return (
    <Dialog title={`${LANGUAGES[language].plural}: syntax`} label="Syntax" look="link">
      {() =>
        REFERENCE[language][pane]?.map((section) => (
          <Definitions key={section.title} {...section} />
        ))
      }
    </Dialog>
  );
}
