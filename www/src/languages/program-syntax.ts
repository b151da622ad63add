import { mlSyntax, PRELUDE } from "./ml-syntax";
import { STAGED_FORM } from "./staged-syntax";

export const booleanSyntax = mlSyntax({
  keywords: "assume fail omega not",
  constructors: "Bool",
  without: "rec letrec and function begin end match with when assert mod",
});

export const programSyntax = mlSyntax({
  keywords: "assume exception of raise failwith try",
  library: `${PRELUDE} Random.bool Random.int read_int List.iter List.filter List.find List.mem List.exists List.for_all`,
});

const MAKES_CODE = /\bgensym\b|\.<|⟨|\b(Abs|App|Plus|Times) ?\(|\b(Int|Bool) [\w(]/;

/** Whether a text is a whole program that can fail, and not one that makes code. */
export function isMlProgram(text: string): boolean {
  const canFail = /\b(assert|raise|failwith)\b/.test(text);
  const hasEntry = /^let\s+(rec\s+)?main\b/m.test(text);
  return canFail && hasEntry && !MAKES_CODE.test(text) && !STAGED_FORM.test(text);
}
