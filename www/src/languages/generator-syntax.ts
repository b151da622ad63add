import { mlSyntax, PRELUDE } from "./ml-syntax";

export const generatorSyntax = mlSyntax({
  keywords: "gensym constructor type candidates",
  constructors: "Abs Fix App Ifte Int Float Bool Plus Minus Times Leq Eq Nil Cons Car Cdr",
  staging: /^(\.<|>\.|\.~|[⟨⟩~∼˜])/,
  library: `${PRELUDE} Random.bool Random.int`,
  hasAutomaton: true,
});
