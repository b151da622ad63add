//! Schemes, types and steps.

use horseplay_core::exercises::Grade::{Correct, Error, Wrong};

use super::{course, expect, read};

fn rules(rules: &str) -> String {
    format!("%BEGING\n{rules}\n%ENDG")
}

#[test]
fn a_scheme_is_told_how_far_it_was_compared() {
    let (clock, stairs) = (course("clock"), course("staircase"));
    let unrolled = rules("S -> F (F S). F k -> tick (tock (br end k)).");
    expect(&clock, &unrolled, Correct, "exactly the intended tree, at every depth");
    let counting = rules("S -> F end. F n -> tick (tock (br end (F (s n)))).");
    expect(&clock, &counting, Correct, "first 3000 levels. It was compared no further");
    let by_functions = rules("S -> F (_fun x -> x). F f -> br (f end) (F (_fun x -> f (step x))).");
    expect(&stairs, &by_functions, Correct, "The given automaton accepts the whole tree");
}

#[test]
fn a_scheme_that_differs_diverges_or_chooses_is_wrong() {
    let clock = course("clock");
    let differs = "has `tick` at the `□` of `tick (tock (br … □))`. Your scheme makes `end`";
    expect(&clock, &clock.sheet.starter, Wrong, differs);
    expect(&clock, &rules("S -> S."), Wrong, "at the root. Your scheme diverges there");
    expect(
        &clock,
        &rules("S -> tick (F end). F x -> F (tock x)."),
        Wrong,
        "`tick □`. Your scheme diverges",
    );
    expect(
        &clock,
        &rules("S -> tick (tock (br end S)). S -> S."),
        Wrong,
        "chooses between the rules of `S`",
    );
    expect(&clock, &rules("S -> tick (tock (br S))."), Wrong, "gives it 1 child and not 2");
}

#[test]
fn a_slow_node_is_not_taken_for_divergence() {
    let slow = "S -> tick (D (D D2) Id (tock (br end S))). D g f x -> g (g f) x.
                D2 f x -> T (T (T (T f))) x. T f x -> f (f x). Id x -> x.";
    expect(&course("clock"), &rules(slow), Correct, "at every depth");
}

#[test]
fn the_given_automaton_sees_past_the_compared_top() {
    let head = "horseplay exercise 1\ntitle: t\nkind: scheme\n## statement\ns\n";
    let endless = read(&format!(
        "{head}## given\n%BEGINA q a -> q. %ENDA\n## solution\n{}",
        rules("S -> a S.")
    ));
    let ends_far_down = rules(&crate::tower(4, "a"));
    expect(&endless, &ends_far_down, Wrong, "does not go on so");
    let barren = read(&format!("{head}## solution\n{}", rules("S -> S.")));
    expect(&barren, &rules("S -> S."), Error, "its solution diverges");
}

#[test]
fn any_typing_passes_that_the_checker_accepts() {
    let twice = course("intersections");
    let in_symbols =
        "S : even.\nGrow : (even → even) ∧ (odd → odd) → even /* more than is needed */
        Twice : ((even→even) → even → even) ∧ ((odd→odd) → odd → odd)
        Twice : (odd -> even) & (even -> odd) -> (even -> even) & (odd -> odd)";
    expect(&twice, in_symbols, Correct, "6 typings");
    expect(&twice, &twice.sheet.starter, Wrong, "Line 1, column 1: `S : even` does not follow");
    let solution = twice.sheet.solution.clone().unwrap();
    let false_lemma =
        "Line 5, column 1: `Twice : ⊤ → even → odd` does not follow: with `f : ⊤`, `x : even`";
    expect(&twice, &format!("{solution}\nTwice : top -> even -> odd"), Wrong, false_lemma);
    for (answer, reason) in [
        ("S : top", "must also have `S : even`"),
        ("Twice : (even -> even) -> even -> even", "must also have `S : even`"),
        ("S : even\nGrow : top -> even", "`Grow : ⊤ → even` does not follow"),
        ("Grow : even -> even", "the sort `o → o` has 1 argument, but this type has 0"),
        ("S : even -> even", "has 0 arguments, but this type has 1"),
        ("S : evne", "expected a state, found `evne`"),
        ("S : even \\/ odd", "expected a state"),
        ("tick : even", "expected a non-terminal"),
        (&format!("S : {}", "(".repeat(100_000)), "nests more than"),
    ] {
        expect(&twice, answer, Wrong, reason);
    }
    let unions = course("unions");
    let never_returns = "S : q\nPick : bottom\nNext : bottom -> bottom\nDrive : bottom -> q";
    expect(&unions, never_returns, Wrong, "`Pick : ⊥` does not follow");
}

#[test]
fn a_prediction_is_compared_with_the_engine() {
    let steps = course("first-steps");
    let first = "CloseApp fork (twig x) S : q0";
    let typed = format!(
        "{first}\n5: closeapp Γ |- (fork (twig x)): a2->q0.\nCloseTerm fork : alpha3 -> a2 -> q0"
    );
    expect(&steps, &typed, Correct, "The engine does just that");
    for (answer, reason) in [
        (first, "You give 1 step, but the exercise asks for 3"),
        (&format!("{typed}\nFindCut"), "You give 4 steps"),
        ("CloseApp", "step 4 needs its judgement too"),
        (
            "CloseVar fork (twig x) S : q0",
            "works on that judgement, but CloseVar closes a parameter",
        ),
        ("CloseApp fork (twig x) S : q1", "at another type"),
        ("CloseApp Wrap leaf : q0", "was closed in step 1"),
        (&format!("{first}\nFindCut"), "Line 2, column 1: step 5 is not FindCut"),
        ("4.", "names no procedure"),
    ] {
        expect(&steps, answer, Wrong, reason);
    }
}
