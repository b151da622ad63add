import { Dialog } from "./Dialog";

export const MODIFIER = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘" : "Ctrl";

const SCHEME_FORMS = [
  ["%BEGING … %ENDG", "The scheme's rules. The first rule's head is the start."],
  ["F x y -> a (G x) y.", "A rule. Several rules for one name are a choice."],
  ["_fun x y -> t", "An anonymous function."],
  ["%BEGIND Bool = True | False. %ENDD", "Named data, used as case(e, e1, e2)."],
  ["%BEGIND List = Nil | Cons Item List. %ENDD", "Constructors with arguments."],
  ["F (Cons x Nil) -> a x.", "A rule that matches on constructors."],
  ["_case 2 e t0 t1", "A case on the constants 0 and 1."],
  [
    "%BEGINA q a -> q1 q2. %ENDA",
    "Transitions. The first state is initial, a missing transition rejects, and top accepts anything.",
  ],
  ["%BEGINR a -> 2. %ENDR", "The number of children of each label, for an alternating automaton."],
  [
    "%BEGINATA q a -> (1,q) \\/ (2,q). %ENDATA",
    "Alternating transitions, with /\\, \\/, true and false.",
  ],
] as const;

const GENERATOR_FORMS = [
  ["let rec f n x = … let main n = …", "OCaml's syntax. The arguments of main are arbitrary."],
  [".< fun x -> .~e + 1 >.", "Brackets hold generated code, and .~ splices code in."],
  ["let x = gensym () in Abs (x, x)", "A new symbol, and code built by constructors."],
  ["Abs Fix App Ifte Int Float Bool", "Constructors for functions, tests and constants."],
  ["Plus Minus Times Leq Eq Nil Cons Car Cdr", "Constructors for arithmetic and lists."],
  ["constructor Negate : int -> int | float -> float", "Your own constructor, with its types."],
  ["candidates int, int -> int", "The types that code may have, in place of inferred ones."],
  ["%BEGINA … %ENDA", "After the program, your own automaton over the code."],
] as const;

const STAGED_FORMS = [
  [
    "let main n = fun% x -> x +% %n",
    "OCaml's syntax. A form with % builds code, and does not run it.",
  ],
  ["%e", "The code of an integer or a Boolean."],
  ["fun% x -> e, let% x = e in e", "Binders in the code. Each has a classifier of its own."],
  [
    "+% -% *% /% =% <% @%, if% c then a else b",
    "The code of arithmetic, an application and a test.",
  ],
  ["ref e, !r, r := e, fix f", "Cells and recursion, at once. An assignment returns its value."],
  ["ref% e, !% r, r :=% e, fix% f", "Cells and recursion in the code."],
  ["assertPos e rest", "Code that tests that e is positive, and goes on with the rest."],
  [".< fun x -> .~e + 1 >.", "Brackets and splices stand for the forms with %."],
  ["<int>^g", "The type of code that may use the variables of the classifier g."],
  [
    "let f : forall g. (forall g1 > g. t) -> t = …",
    "A signature. Here g1 is any classifier inside g.",
  ],
] as const;

const BOOLEAN_FORMS = [
  [
    "let f : Bool -> Bool = fun (x : Bool) -> x;;",
    "Definitions, which may use one another. The main term comes last.",
  ],
  ["Bool, [Bool, Bool], Bool -> []", "The sorts: Booleans, tuples and functions."],
  ["(2 a b), t.(0/2)", "A tuple, which begins with its length, and its first component."],
  ["a <> b", "A choice."],
  ["let x = a in b, assume c; b", "A false assumption ends the run, and is no failure."],
  ["not a, a && b, a || b, if c then a else b", "The operators evaluate both sides."],
  ["fail(s), omega(s)", "Failure and divergence, at any sort."],
] as const;

const PROGRAM_FORMS = [
  ["let main a b = assert (a || not a)", "OCaml's syntax. The entry's arguments are arbitrary."],
  ["assert e, assume e", "A false assertion is a violation. A false assumption ends the run."],
  ["Random.bool (), Random.int n, read_int ()", "Choices. Random.int 0 is any integer."],
  [
    "exception E of int, raise e, try a with E n -> b",
    "An exception that nothing catches is a violation.",
  ],
  [
    "n + 1, 2 * n, n / 2, n mod 2",
    "Integers have no bounds, and division truncates. A product of two unknowns may give Unknown.",
  ],
  ["[], x :: xs, match xs with [] -> a | x :: rest -> b", "Lists."],
] as const;

const REFINEMENT_TYPES = [
  ["{u:int | u ≥ 0}", "The integers of which the predicate holds."],
  ["x:int → {r:int | r > x}", "A function. The rest of its type may mention its argument."],
  [
    "∀a. f:({u:int | u ≥ a} → unit) → …",
    "An extra parameter: an integer for the type of a function parameter to mention. The Rounds tab writes it, and what each caller gives for it, in square brackets.",
  ],
  ["(σ) ∧ (τ)", "A function that has both types."],
  ["(n:int * (int → int))", "A list, as its length and its element at each index."],
] as const;

const KEYS = [
  [`${MODIFIER}+Enter`, "Check"],
  [`${MODIFIER}+I`, "Show the sort, the type or the error at the cursor"],
  ["F8", "Go to the next error"],
  [`${MODIFIER}+F`, "Find and replace"],
  ["Tab", "Leave the editor"],
] as const;

const FIGURE_KEYS = [
  ["Arrows", "Select a neighbour"],
  ["Enter, or a double click", "Fold or open what is selected"],
  ["Shift+arrows, or a drag", "Pan"],
  ["+ and -, or the wheel", "Zoom"],
  ["A", "Show it all"],
  ["0", "Reset the view"],
  ["Escape", "Select nothing; shrink an enlarged figure"],
] as const;

function Definitions({ rows }: { rows: readonly (readonly [string, string])[] }) {
  return (
    <dl class="definitions">
      {rows.map(([term, meaning]) => (
        <div key={term}>
          <dt>
            <code>{term}</code>
          </dt>
          <dd>{meaning}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Help() {
  return (
    <Dialog title="Help">
      {() => (
        <>
          <p>
            Horseplay decides whether an automaton accepts the trees of a higher-order recursion
            scheme, and an independent checker confirms each answer. In the same way it proves that
            a code generator makes only closed, well-typed code, and by types it proves that of a
            staged program with cells. It also decides whether a Boolean or ML program can fail.
            Paste or drop a HorSat2 file, a TRecS file or a program anywhere on the page. Everything
            runs in your browser, and your text is sent nowhere.
          </p>
          <h3>Syntax of schemes</h3>
          <Definitions rows={SCHEME_FORMS} />
          <h3>Syntax of generators</h3>
          <Definitions rows={GENERATOR_FORMS} />
          <h3>Syntax of staged programs</h3>
          <Definitions rows={STAGED_FORMS} />
          <h3>Syntax of Boolean programs</h3>
          <Definitions rows={BOOLEAN_FORMS} />
          <h3>Syntax of ML programs</h3>
          <Definitions rows={PROGRAM_FORMS} />
          <h3>Refinement types, for programs over integers</h3>
          <Definitions rows={REFINEMENT_TYPES} />
          <h3>Keys</h3>
          <Definitions rows={KEYS} />
          <h3>Keys in a figure, once Tab has led to it</h3>
          <Definitions rows={FIGURE_KEYS} />
        </>
      )}
    </Dialog>
  );
}
