import type { Procedure } from "../../core/generated/Procedure";

/** What each procedure is called on. */
export const PROCEDURES: Record<Procedure, string> = {
  CloseApp: "an application",
  CloseNonTerm: "a non-terminal",
  CloseVar: "a parameter",
  CloseTerm: "a terminal",
  CloseCase: "a case",
  CloseUnion: "a constant",
  Replay: "a visit is reused",
  Revisit: "a visit is redone",
  FindCut: "a round ends",
};
