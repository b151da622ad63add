//! Each program of the paper behaves as the paper says.

use horseplay_core::{Language, Options, Source, Verdict};

use super::{check, code, example, run, source, type_of};
use crate::within;

fn value(text: &str, arguments: &[&str]) -> String {
    run(text, arguments).value.unwrap()
}

#[test]
fn section_2_reduces_combinators_and_cells() {
    assert_eq!(code("%1 +% %2", &[]), "1 + 2");
    assert_eq!(code("fun% x -> x +% %3", &[]), "fun x -> x + 3");
    assert_eq!(value("let r = ref (2 + 3) in r := 0; !r", &[]), "0");
    let imperative = "let% r = ref% (%2 +% %3) in let% z = r :=% %0 in !% r";
    assert_eq!(code(imperative, &[]), "let r = ref (2 + 3) in let z = r := 0 in !r");
    assert_eq!(value(imperative, &[]), "0");
    let power = "λn. λx. let r = ref 1 in fix (λf. λn. if n = 0 then 0 else (r := !r * x; f (n - 1))) n; !r";
    assert_eq!(value(power, &["3", "2"]), "8");
}

#[test]
fn both_power_generators_multiply() {
    assert_eq!(code(&example("01"), &["3"]), "fun x -> x * (x * (x * 1))");
    assert_eq!(code(&example("02"), &["3"]), "fun x -> 1 * x * x * x");
    assert_eq!(
        [value(&example("01"), &["3", "2"]), value(&example("02"), &["4", "3"])],
        ["8", "81"]
    );
}

#[test]
fn extrusion_is_refused_at_the_assignment_and_is_real() {
    for (number, made) in [("03", "x"), ("04", "fun z -> x")] {
        let (text, report) = (example(number), check(&example(number)));
        assert_eq!(report.verdict, Verdict::Violated);
        assert_eq!(&text[source(&text).byte_range(report.diagnostics[0].location)], "kept := x");
        let generated = run(&text, &[]).code.unwrap();
        assert_eq!(
            (generated.text.as_str(), generated.fault.unwrap().as_str()),
            (made, "`x` has no binder")
        );
    }
}

#[test]
fn harmless_extrusion_is_accepted() {
    assert_eq!(check(&example("05")).verdict, Verdict::Holds);
    assert_eq!(value(&example("05"), &[]), "fun z -> ⟨x⟩; z");
    assert_eq!(value(&example("05"), &["7"]), "7");
}

#[test]
fn helpers_are_factored_out_by_weakening_and_by_polymorphism() {
    assert_eq!(
        [value(&example("06"), &["2", "5"]), value(&example("07"), &["1", "5"])],
        ["18", "61"]
    );
    assert_eq!(type_of("u", "let u = fun z -> %1 +% z"), "∀γ1. ⟨int⟩^γ1 → ⟨int⟩^γ1");
    // Bound by `fun`, the helper has one classifier.
    let monomorphic = "(fun u -> (fun% a -> u a); fun% b -> u b) (fun z -> %1 +% z)";
    assert_eq!(check(monomorphic).verdict, Verdict::Violated);
}

#[test]
fn eta_needs_its_signature_with_the_bound() {
    let text = example("08");
    assert_eq!(code(&text, &[]), "fun u -> fun x -> u + x");
    assert_eq!(check(&text.replace("g1 > g.", "g1.")).verdict, Verdict::Violated);
    assert_eq!(check("let eta f = fun% x -> f x").verdict, Verdict::Violated);
}

#[test]
fn assertions_move_out_but_not_past_their_variable() {
    let naive = "let div x y = assertPos y (x /% y) in fun% y -> %6 *% %7 +% div %10 y";
    assert_eq!(code(naive, &[]), "fun y -> 6 * 7 + (assert (y > 0); 10 / y)");
    assert_eq!(code(&example("09"), &[]), "fun y -> assert (y > 0); fun z -> 6 * 7 + z / y");
    assert_eq!(value(&example("09"), &["2", "16"]), "50");
    assert!(run(&example("09"), &["0"]).failure.unwrap().contains("condition false"));

    let swapped = check(&example("10"));
    assert_eq!(
        swapped.diagnostics[0].message,
        "this assignment lets `z` escape its binder: the cell `pending` outlives it"
    );
    assert_eq!(run(&example("10"), &[]).code.unwrap().fault.unwrap(), "`z` has no binder");
}

#[test]
fn gibonacci_is_copied_or_shared() {
    assert_eq!(
        code(&example("11"), &["5"]),
        "fun x -> fun y -> y + (x + y) + (x + y + (y + (x + y)))"
    );
    let shared = "fun x -> fun y -> let z = x + y in let z1 = y + z in let z2 = z + z1 in let z3 = z1 + z2 in z3";
    assert_eq!(code(&example("12"), &["5"]), shared);
    assert_eq!(
        [value(&example("11"), &["5", "1", "1"]), value(&example("12"), &["5", "1", "1"])],
        ["8", "8"]
    );
    let unsigned = example("12").replace(": forall g. <int>^g -> <int>^g -> int -> <int>^g", "");
    assert_eq!(check(&unsigned).verdict, Verdict::Violated);
}

#[test]
fn the_types_and_the_model_checker_each_accept_a_program_that_the_other_does_not() {
    let verdicts = |text: &str| {
        [Language::Staged, Language::Generator].map(|language| {
            let source = Source::new(text).in_language(language);
            horseplay_core::check(&source, &Options::default(), &mut within(100_000_000)).verdict
        })
    };
    assert_eq!(verdicts(&example("13")), [Verdict::Holds, Verdict::Error]);
    assert_eq!(verdicts(&example("14")), [Verdict::Violated, Verdict::Holds]);
    let power = "let rec p n x = if n = 0 then .< 1 >. else .< .~x * .~(p (n - 1) x) >.
                 let main n = .< fun x -> .~(p n .< x >.) >.";
    assert_eq!(verdicts(power), [Verdict::Holds; 2]);
}
