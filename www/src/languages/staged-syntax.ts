import { mlSyntax, PRELUDE } from "./ml-syntax";

export const stagedSyntax = mlSyntax({
  keywords: "ref fix forall",
  library: `${PRELUDE} assertPos`,
  staging:
    /^((fun|let|if|ref|fix|mod|λ|:=|<[>=]|>=|&&|\|\||[-+*/=<>@!≤≥≠])?%|assertPos\b|\.<|>\.|\.~|[⟨⟩~∼˜])/,
});

/** Forms that no other language of ML's syntax has. */
export const STAGED_FORM =
  /\b(fun|let|if|ref|fix)%|[-+*/=<@!]%\s|\s%[\w(]+\b(?<!%(BEGIN|END)\w*)|:=/;
