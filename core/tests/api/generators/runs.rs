//! The interpreter, and the code that it prints.

use super::run;

#[track_caller]
fn makes(text: &str, arguments: &[&str], code: &str) {
    let generation = run(text, arguments);
    assert_eq!(generation.code.expect(&generation.summary).text, code, "{text}");
}

#[test]
fn expressions_mean_what_they_do_in_ocaml() {
    for (expression, value) in [
        ("1 + 2 * 3 - 4 - 1", 2),
        ("100 / 7 mod 4", 2),
        ("10 + (-7) / 2 + (-7) mod 2", 6),
        ("let x = 1 in let f () = x in let x = 2 in f () + x", 3),
        ("let id x = x in if id true then id 1 else 0", 1),
        ("if false && 1 / 0 = 0 || true then 1 else 0", 1),
        ("match [1; 2; 3] with [] -> 0 | [_] -> 1 | a :: b :: _ -> a + b", 3),
        ("let (a, (b, _)) = (1, (2, 3)) in a * 10 + b", 12),
        ("List.fold_left (fun a b -> a * 10 + b) 0 (List.rev (List.init 3 succ))", 321),
        (
            "let rec e n = n = 0 || o (n - 1) and o n = n <> 0 && e (n - 1) in if e 9 then 1 else 0",
            0,
        ),
        ("(function 0 -> 5 | n -> n) 0", 5),
        ("begin (); (* a (* nested *) comment *) 4 end", 4),
    ] {
        makes(&format!("Int ({expression})"), &[], &value.to_string());
    }
}

#[test]
fn code_is_printed_with_the_brackets_it_needs() {
    for code in [
        "(1 + 2) * 3",
        "1 - (2 - 3)",
        "1 - 2 - 3",
        "(if true then 1 else 2) + 3",
        "fun f -> fun x -> f (f x)",
    ] {
        makes(&format!(".< {code} >."), &[], code);
    }
}

#[test]
fn brackets_are_hygienic() {
    let generation =
        run("let wrap c = .< fun x -> .~c >. let main = .< fun x -> .~(wrap .< x >.) + 0 >.", &[]);
    assert!(generation.summary.contains("ill typed"), "{}", generation.summary);
    let generation =
        run("let wrap c = .< fun x -> .~c >. let main = .< fun x -> .~(wrap .< x >.) >.", &[]);
    assert!(generation.summary.contains("`'a -> 'b -> 'a`"), "{}", generation.summary);
}

#[test]
fn arguments_are_read_at_their_types() {
    let text = "let main (b, l) x = if b then Int (List.length (0 :: l)) else Float x";
    makes(text, &["(true, [1; -2])", "0.5"], "3");
    makes(text, &["false, []", "0.5"], "0.5");
    for arguments in [&["(true, [])"][..], &["1", "0.5"], &["(true, [true])", "0.5"]] {
        assert!(run(text, arguments).summary.starts_with("The arguments are wrong"));
    }
}

#[test]
fn a_failed_run_says_where() {
    for text in ["Int (1 / 0)", "match [] with [c] -> c", "assert false; Int 1"] {
        let generation = run(text, &[]);
        assert!(generation.code.is_none() && !generation.stopped, "{text}");
        assert_eq!(generation.diagnostics.len(), 1, "{text}: {}", generation.summary);
    }
}
