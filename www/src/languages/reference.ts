// The syntax of each language in brief. The manual's page for each has the rest.

import type { LanguageName } from ".";

export interface Section {
  title: string;
  /** A form, and what it means. */
  rows: readonly (readonly [string, string])[];
}

const RULES: Section = {
  title: "Rules",
  rows: [
    ["%BEGING … %ENDG", "The scheme's rules. The first rule's head is the start."],
    [
      "F x y -> a (G x) y.",
      "A rule. A name with a capital is a non-terminal. Any other is a parameter if one is in scope, and else a terminal.",
    ],
    ["F -> a.  F -> b.", "Several rules for one name are a choice. Arguments are passed by name."],
    ["_fun x y -> t", "A function. It reaches as far right as it can."],
    ["/* … */", "A comment. Comments nest."],
  ],
};

const DATA: Section = {
  title: "Data",
  rows: [
    ["%BEGIND Bool = True | False. %ENDD", "A sort of data, with its constants."],
    ["case(e, t1, t2)", "The branch for the constant that `e` gives, in the order of the sort."],
    ["_case 2 e t0 t1", "A case with 2 branches, on the constants `0` and `1`."],
    ["List = Nil | Cons Bool List.", "In `%BEGIND`: constructors, with the sorts of their fields."],
    ["F (Cons x Nil) -> t.", "A rule with a pattern. The rules that match are a choice."],
  ],
};

const AUTOMATA: Section = {
  title: "Automata",
  rows: [
    ["%BEGINA … %ENDA", "The transitions. The first state is initial."],
    ["q0 a -> q1 q2.", "In the state `q0`, read a node `a`, and its children in `q1` and `q2`."],
    ["q0 c -> .", "Accept a leaf. A missing transition rejects."],
    ["top", "The state that accepts every tree, unless the automaton is alternating."],
    ["q a -> q1.  q a -> q2.", "Two transitions for one state and terminal are a choice."],
    ["%BEGINR a -> 2. %ENDR", "The number of children of each terminal. It may be left out."],
    [
      "%BEGINATA q a -> (1,q) \\/ (2,q). %ENDATA",
      "Alternating transitions, with `/\\`, `\\/`, `true` and `false`. `(1,q)` reads the first child in `q`.",
    ],
  ],
};

const OCAML: Section = {
  title: "As in OCaml",
  rows: [
    ["let rec f x = … and g y = …", "Definitions. Evaluation is by value, from the left."],
    [
      "let main n b = …",
      "The entry is the last expression, or else `main`. Its arguments are arbitrary.",
    ],
    [
      "fun x -> e,  let x = a in b,  a; b",
      "A function, a local name, and one thing after another.",
    ],
    ["if c then a else b", "A test, with `= <> < <= > >=`, `&&`, `||` and `not`."],
    ["(a, b),  [a; b],  x :: xs", "Tuples and lists."],
    ["match xs with [] -> a | x :: rest -> b", "Patterns."],
    ["List.map,  List.fold_left,  fst,  abs", "A small library. Completion lists it."],
    ["(* … *)", "A comment."],
  ],
};

const GENERATED_CODE: Section = {
  title: "Making code",
  rows: [
    [
      ".< fun x -> .~e + 1 >.",
      "Brackets hold generated code, and `.~` splices code in. They do not nest.",
    ],
    [".< .~(Int n) + 1 >.", "How a number of the generator gets into the code."],
    ["let x = gensym () in Abs (x, x)", "A new symbol, and code built by constructors."],
    ["Abs Fix App Ifte Int Float Bool", "Constructors for functions, tests and constants."],
    ["Plus Minus Times Leq Eq Nil Cons Car Cdr", "Constructors for arithmetic and lists."],
    ["S = gensym F.  F x = Abs x x.", "The paper's core rules, in place of a program."],
    ["Random.bool (),  if * then a else b", "A choice."],
  ],
};

const DECLARATIONS: Section = {
  title: "Declarations",
  rows: [
    ["type string", "A type of generated code."],
    ["constructor Negate : int -> int | float -> float", "Your own constructor, with its types."],
    [
      "candidates int -> int, float list",
      "The types that code may have, in place of inferred ones.",
    ],
    [
      "%BEGINA … %ENDA",
      "After the program, your own automaton. It reads `Abs` as `abs`, any `Int n` as `int`, and every symbol as `var`.",
    ],
  ],
};

const STAGED_CODE: Section = {
  title: "Making code",
  rows: [
    ["%1,  %(n + 1),  %b", "The code of an integer or a Boolean."],
    ["fun% x -> e,  let% x = a in b", "Binders in the code. Each has a classifier of its own."],
    ["a +% b,  a <% b,  if% c then a else b", "A `%` after an operator or a keyword builds code."],
    ["f @% a", "The code of an application."],
    ["ref e,  !r,  r := e,  fix f", "Cells and recursion, at once. An assignment gives its value."],
    ["ref% e,  !% r,  r :=% e,  fix% f", "Cells and recursion in the code."],
    ["assert% c,  assertPos n e", "Assertions in the code. The second is `assert (n > 0); e`."],
    [".< fun x -> .~e + 1 >.", "Brackets and escapes stand for the forms with `%`."],
  ],
};

const CLASSIFIERS: Section = {
  title: "Types",
  rows: [
    ["<int>^g", "Code of an integer, whose free variables are in scope at the classifier `g`."],
    ["<int>^g0,  <int>", "Closed code, and code whose classifier is inferred."],
    [
      "let rec f : forall g. <int>^g -> <int>^g = …",
      "A signature, which a recursive call at another classifier needs.",
    ],
    [
      "(f : forall g1 > g. <int>^g1 -> <int>^g1)",
      "A parameter that is used under a binder. Here `g1` is any classifier inside `g`.",
    ],
  ],
};

const BOOLEAN_TERMS: Section = {
  title: "Programs",
  rows: [
    [
      "let f : Bool -> Bool = fun (x : Bool) -> x;;",
      "Definitions, which may all use one another. The main term comes last.",
    ],
    ["Bool,  [Bool, Bool],  Bool -> []", "The sorts: Booleans, tuples and functions."],
    ["let x : Bool = t in u", "A local name. The sort may be left out."],
    ["assume t; u", "If `t` is false, the run stops without failing."],
    ["t <> u", "A choice."],
    ["not t,  t && u,  t || u", "Both sides are always evaluated."],
    ["if t then u else v", "A test."],
    ["(2 a b),  ()", "A tuple begins with its length, unless it is empty."],
    ["t.(0/2)", "The first component of a tuple of two."],
    ["fail(s),  omega(s)", "Failure and divergence, at the sort `s`."],
    ["(* … *)", "A comment."],
  ],
};

const FAILURES: Section = {
  title: "Failing and choosing",
  rows: [
    ["assert e", "A violation if `e` is false."],
    ["assume e", "If `e` is false, the run stops without failing."],
    ["Random.bool (),  if * then a else b", "A choice."],
    [
      "Random.int n,  read_int ()",
      "A choice from 0 to n − 1. `read_int ()` and `Random.int 0` give any integer.",
    ],
    [
      "exception E of int,  raise (E 1),  try a with E n -> b",
      "An exception that nothing catches is a violation. So are a failed match and a division by zero.",
    ],
    [
      "n + 1,  2 * n,  n / 2,  n mod 2",
      "Integers have no bounds, and division truncates. A product of two unknowns may give Unknown.",
    ],
  ],
};

const REFINEMENT_TYPES: Section = {
  title: "Reading refinement types",
  rows: [
    ["{u:int | u ≥ 0}", "The integers of which the predicate holds."],
    ["x:int → {r:int | r > x}", "A function. The rest of its type may mention its argument."],
    [
      "∀a. f:({u:int | u ≥ a} → unit) → …",
      "An extra parameter: an integer that each caller picks, for the type of a function parameter to mention.",
    ],
    ["(σ) ∧ (τ)", "A function that has both types."],
    ["(n:int * (int → int))", "A list, as its length and its element at each index."],
  ],
};

/** For each editor of a language, with what is written in that editor first. */
export const REFERENCE: Record<LanguageName, readonly (readonly Section[])[]> = {
  scheme: [
    [RULES, DATA, AUTOMATA],
    [AUTOMATA, RULES, DATA],
  ],
  generator: [[GENERATED_CODE, OCAML, DECLARATIONS]],
  staged: [[STAGED_CODE, CLASSIFIERS, OCAML]],
  boolean: [[BOOLEAN_TERMS]],
  program: [[FAILURES, OCAML, REFINEMENT_TYPES]],
};
