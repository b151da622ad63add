//! Answers that are safe, and yet are no repair.

use horseplay_core::exercises::Grade::{Correct, Wrong};

use super::{course, expect, read};

#[track_caller]
fn all_fail(id: &str, cheats: &[(&str, &str)]) {
    let exercise = course(id);
    cheats.iter().for_each(|(answer, reason)| expect(&exercise, answer, Wrong, reason));
}

#[test]
fn an_ml_program_cannot_change_the_question() {
    let broken = "let ask first second default = try first () with Offline -> second ()";
    all_fail(
        "fallback",
        &[
            ("let ask _ _ default = assume false; default", "may not use `assume`"),
            (
                "let stop = assume\nlet ask _ _ default = stop false; default",
                "may not use `assume`",
            ),
            ("let rec ask a b c = ask a b c", "does not end within a million steps"),
            (
                "let rec spin () = spin ()\nlet ask a b _ = try a () with Offline -> try b () with Offline -> spin ()",
                "`false false true true false gives false` is required, but yours does not end",
            ),
            ("let ask _ _ default = default", "the assertion fails"),
            (&format!("let source _ a () = a\n{broken}"), "`source` is fixed"),
            (&format!("exception Offline\n{broken}"), "may not declare `Offline`"),
            (&format!("{broken}\nlet main () = ()"), "Offline"),
            (&format!("{broken};; ()"), "Offline"),
            (&format!("{broken}\nlet unused () ="), "ends too soon"),
            (&format!("{broken} (*"), "never ends"),
            (&format!("|| true\n{broken}"), "expected"),
        ],
    );
    all_fail(
        "bounds",
        &[
            ("let sum _ _ = 0", "`1 9 gives 9` is required, but yours gives `0`"),
            ("let assume _ = ()\nlet sum size read = read size", "`assume` is fixed"),
        ],
    );
}

#[test]
fn neither_the_library_nor_the_entry_can_be_replaced() {
    let exercise = read(
        "horseplay exercise 1\ntitle: t\nkind: repair\nlanguage: ml\n## statement\ns\n## starter\nlet f (b : bool) = b
## after\nlet test b = assert (f b = not b); f b\n## runs\ntrue gives false",
    );
    expect(&exercise, "let not b = b\nlet f (b : bool) = b", Wrong, "`not` is fixed");
    expect(
        &exercise,
        "let f (b : bool) = b\nlet main (_ : bool) = false",
        Wrong,
        "would be the entry",
    );
    expect(&exercise, "let max b = not b\nlet f = max", Correct, "");
}

#[test]
fn a_boolean_program_must_still_have_its_runs() {
    let toss = |body: &str| format!("let toss : [] -> [] -> Bool = fun (now : []) -> {body};;");
    let fair = "let side : Bool = true <> false in fun (look : []) -> side";
    all_fail(
        "one-toss",
        &[
            (&toss("fun (look : []) -> true"), "`may give false` is required"),
            (&toss("omega([] -> Bool)"), "may not use `omega`"),
            (&toss(&format!("assume false; {fair}")), "may not use `assume`"),
            (&toss("toss now"), "does not end"),
            (
                &toss(&format!(
                    "({fair}) <> toss2 now;; let toss2 : [] -> [] -> Bool = fun (u : []) -> toss2 u"
                )),
                "does not end",
            ),
            (&format!("{} let x : Bool = omega(Bool) in", toss(fair)), "only definitions"),
        ],
    );
}

#[test]
fn a_generator_must_still_make_its_code() {
    all_fail(
        "unbound",
        &[
            ("let double _ _ = Int 7", "`5 3 gives 96` is required, but yours gives `7`"),
            (
                "let rec double n c = if n <= 0 then c else double (n - 1) (Plus (c, c))",
                "yours makes `fun x -> x + x + (x + x)`",
            ),
            ("let rec double n c = double n c", "does not end"),
            ("let gensym () = Int 1\nlet double _ c = c", "`gensym` is fixed"),
            ("constructor Any : int\nlet double _ _ = Any", "may not declare `Any`"),
            ("let main = Int 1\n%BEGINA q int -> . %ENDA", "has no automaton"),
        ],
    );
    all_fail("member", &[("let member _ _ = .< false >.", "`[4] 4 gives true` is required")]);
    all_fail(
        "cell",
        &[
            ("let weigh _ _ = %0", "yours gives `0`"),
            ("let rec weigh w x = weigh w x", "does not end"),
        ],
    );
    all_fail("hoist", &[("let ratios () = fun% x -> fun% y -> y /% x +% x /% y", "yours makes")]);
    all_fail(
        "signature",
        &[("let rec square n c = if n <= 0 then c else square (n - 1) (c *% c)", "yours makes")],
    );
}

#[test]
fn a_whole_program_is_an_answer_if_its_fixed_parts_are_untouched() {
    for id in ["fallback", "lock", "unbound", "cell"] {
        let exercise = course(id);
        let (sheet, (before, after)) = (&exercise.sheet, exercise.sheet.frame.clone().unwrap());
        let solution = sheet.solution.as_ref().unwrap();
        expect(&exercise, &format!("{before}{solution}{after}"), Correct, "");
        expect(
            &exercise,
            &format!("{}\n\n{solution}\n\n{}\n", sheet.given, sheet.after),
            Correct,
            "",
        );
    }
    let exercise = course("fallback");
    let sheet = &exercise.sheet;
    let without_assertion = sheet.after.replace("assert", "ignore");
    let gutted = format!("{}\nlet ask _ _ d = d\n{without_assertion}", sheet.given);
    expect(&exercise, &gutted, Wrong, "is fixed");
}

#[test]
fn a_staged_answer_that_chooses_is_not_right_by_luck() {
    let exercise = read(
        "horseplay exercise 1\ntitle: t\nkind: repair\nlanguage: nj\n## statement\ns\n## starter\nlet f n = n
## after\nlet main n = f n + 0\n## runs\n1 gives 2",
    );
    expect(&exercise, "let f n = n + 1", Correct, "");
    for (first, second) in [("n + 1", "n"), ("n", "n + 1")] {
        let answer = format!("let f n = if\n  * then {first} else {second}");
        expect(&exercise, &answer, Wrong, "yours gives `1`");
    }
}
