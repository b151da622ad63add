//! The paper's types, and the meaning of each construct to the solver.

use horseplay_core::{Explanation, Reason, Verdict};

use super::{check, example, options, source, types_of, z3};
use crate::within;

#[test]
fn figures_1_and_2_have_the_types_of_section_2() {
    assert_eq!(
        types_of("wander", &check(&example("01"))),
        ["position:int → visit:({u:int | u ≥ position} → unit) → unit"]
    );
    let swapped = check(&example("02"));
    assert_eq!(
        types_of("wander", &swapped),
        ["∀a. visit:({u:int | u ≥ a} → unit) → {position:int | position ≥ a} → unit"]
    );
    assert_eq!(
        types_of("not_below", &swapped),
        ["floor:int → {position:int | position ≥ floor} → unit"]
    );
}

#[test]
fn only_figure_1_has_types_without_extra_parameters() {
    let mut plain = options();
    plain.extra_parameters = false;
    let [first, second, third] = ["01", "02", "04"]
        .map(|number| horseplay_core::check(&source(&example(number)), &plain, &mut z3(20_000)));
    assert_eq!(
        [first.verdict, second.verdict, third.verdict],
        [Verdict::Holds, Verdict::Unknown, Verdict::Unknown]
    );
    assert!(second.summary.contains("without extra parameters"), "{}", second.summary);
}

#[test]
fn a_function_can_have_several_types() {
    let report = check(
        "let apply f x = f x let main n = assert (apply (fun x -> x + 1) n > n); assert (apply (fun x -> x - 1) n < n)",
    );
    assert_eq!(types_of("apply", &report).len(), 2);
}

#[test]
fn a_returned_function_can_hide_an_integer() {
    let report = check(
        "let make () = let x = read_int () in fun () -> x ;; let f = make () in assert (f () = f ())",
    );
    assert_eq!(types_of("make", &report), ["unit → ∃a. unit → {r:int | r = a}"]);
}

/// No literal is near the one value of `n` that passes the guard, so only the solver can find a failure.
fn hidden(body: &str) -> String {
    format!("exception Found of int\nlet main n m = if n = 977 * 1013 then begin {body} end")
}

#[test]
fn each_construct_is_proved_and_refuted() {
    for (safe, unsafe_twin) in [
        (
            "assert ((-7 - n + n) / 2 = -3 && (m - m - 7) mod 2 = -1)",
            "assert ((m - m - 7) / 2 = -4)",
        ),
        ("assert (m / -3 * -3 + m mod -3 = m)", "assert (m mod 3 >= 0)"),
        ("if m <> 0 then ignore (n / m)", "ignore (n mod m)"),
        ("assert (m * m >= 0)", "assert (m * m > 0)"),
        ("if m > 0 then assert (n mod m < m && n / m <= n)", "if m > 0 then assert (n / m < n)"),
        ("assert (Random.int 5 < 5)", "assert (Random.int 5 < 4)"),
        (
            "assume (m > 0); assert (m >= 1)",
            "assert (read_int () + read_int () <> m || Random.bool ())",
        ),
        ("match [m; n] with [a; b] -> assert (a = m && b = n)", "match [m; n] with [a] -> ()"),
        (
            "try raise (Found m) with Found k -> assert (k = m)",
            "try raise (Found m) with Found 0 -> ()",
        ),
        (
            "let f = if m > 0 then succ else pred in assert (f m <> m)",
            "let f = if m > 0 then succ else pred in assert (f m > m)",
        ),
        (
            "let (a, f) = (m, fun x -> x + m) in assert (f a = 2 * m)",
            "let g _ = assert false in ignore g; g ()",
        ),
    ] {
        let [proved, refuted] = [safe, unsafe_twin].map(|body| check(&hidden(body)));
        assert_eq!(proved.verdict, Verdict::Holds, "{safe}: {}", proved.summary);
        assert_eq!(refuted.verdict, Verdict::Violated, "{unsafe_twin}: {}", refuted.summary);
    }
}

#[test]
fn the_solver_finds_lists_and_choices_in_the_order_of_the_run() {
    let text = "let pick () = read_int ()
                let via f = let a = pick () in f (a - pick ())
                let main (flag, list) = match list with
                  | [x; y] when flag && x = 977 * 1013 && y = -x -> via (fun d -> assert (d <> x || pick () <> y))
                  | _ -> ()";
    let Some(Explanation::Run { arguments, choices, .. }) = check(text).explanation else {
        panic!()
    };
    assert_eq!(arguments, ["(true, [989701; -989701])"]);
    assert_eq!([choices[0] - choices[1], choices[2]], [989_701, -989_701]);
}

#[test]
fn what_needs_non_linear_arithmetic_is_unknown() {
    let report = check("let main a b = assert ((a + b) * (a - b) = a * a - b * b)");
    assert_eq!((report.verdict, report.reason), (Verdict::Unknown, Some(Reason::Incomplete)));
}

#[test]
fn a_failure_past_64_bits_is_not_claimed_either_way() {
    let report = check("let main n = if n > 4611686018427387904 then assert (4 * n < 0)");
    assert_eq!(report.verdict, Verdict::Unknown, "{}", report.summary);
}

#[test]
fn small_inputs_need_no_solver_and_a_proof_does() {
    let without = |number: &str| {
        horseplay_core::check(&source(&example(number)), &options(), &mut within(100_000_000))
    };
    assert_eq!(without("03").verdict, Verdict::Violated);
    assert_eq!(
        (without("02").verdict, without("02").reason),
        (Verdict::Unknown, Some(Reason::Solver))
    );
}
