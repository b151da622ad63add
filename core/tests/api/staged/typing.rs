//! Weakening, polymorphism and sugar, beyond the paper's own programs.

use horseplay_core::{Verdict, analyse};

use super::{check, code, run, source, type_of};

#[track_caller]
fn all_are(verdict: Verdict, texts: &[&str]) {
    for text in texts {
        let report = check(text);
        assert_eq!(report.verdict, verdict, "{text}\n{}", report.summary);
    }
}

const ETA: &str =
    "let eta (f : forall g1 > g. <'a>^g1 -> <'b>^g1) : <'a -> 'b>^g = fun% x -> f x\n";

#[test]
fn no_weakening_is_ever_written() {
    all_are(
        Verdict::Holds,
        &[
            "fun% x -> fun% y -> if true then x else y",
            "fun% x -> let r = ref %0 in (fun% y -> r := x; y); !r",
            "let r = ref %0 in fun% x -> r := (fun% y -> y) @% %1; x +% !r",
            "let closed = [%1; %2] in fun% x -> List.fold_left (fun a b -> a +% b) x (x :: closed)",
            "let pair = (%1, 2) in fun% x -> fst (if true then pair else (x, 3))",
            "let r = ref (fun n -> %n) in fun% x -> (if true then !r else fun n -> x) 1",
            "fun% x -> let r = ref x in let% y = x in let% z = !r +% y in z +% x",
            "let r = ref %0 let set c = r := c let main = fun% x -> set %1; x",
        ],
    );
}

#[test]
fn no_variable_outlives_its_binder() {
    all_are(
        Verdict::Violated,
        &[
            "let r = ref [] in fun% x -> r := [x]; x",
            "let r = ref (fun () -> %0) in fun% x -> r := (fun () -> x); x",
            "let r = ref (ref %0) in fun% x -> r := ref x; x",
            "let r = ref %0 in let% x = %1 in r := x",
            "fun% x -> let r = ref x in fun% y -> r := x +% y",
            "let r = ref %0 in fun% x -> let unused () = r := x in x",
            "let r = ref %0 in fun% x -> let unused c = r := c +% x; c in x",
            "let r = ref %0 in let id c = c in fun% x -> r := id x",
            "let r = ref %0 in let alias = r in fun% x -> alias := x",
            "let r = ref (fun c -> c +% %1) in fun% x -> !r x",
            "let stash = let r = ref %0 in fun c -> r := c ;; fun% x -> stash x",
            "let r = ref %0 let f : forall g. <int>^g -> <int>^g = fun c -> r := c",
            "fun% x -> (x : <int>^g0)",
        ],
    );
}

#[test]
fn only_values_are_generalised() {
    all_are(
        Verdict::Holds,
        &[
            "let id x = x in if id true then id %1 else %(id 2)",
            "let (f, g) = ((fun c -> c), fun c -> c +% c) in fun% x -> f (g x)",
            "let twice = let add a b = a +% b in fun c -> add c c ;; fun% x -> twice x",
            "let rec even n c = if n = 0 then c else odd (n - 1) c and odd n c = even n (c +% c) ;; fun% x -> odd 1 x",
        ],
    );
    all_are(
        Verdict::Violated,
        &[
            "let r = ref (fun x -> x) in r := (fun n -> n + 1); !r true",
            "let id = (fun x -> x) (fun x -> x) in id 1; id true",
            "let f : forall g. <int>^g ref = ref %0",
            &format!("{ETA} let main = eta (let r = ref %0 in fun z -> r := z)"),
        ],
    );
}

#[test]
fn signatures_give_polymorphic_recursion_and_rank_2() {
    all_are(
        Verdict::Holds,
        &[
            "let rec f : forall g. int -> <int>^g -> <int>^g = fun n c -> if n = 0 then c else let% y = c in f (n - 1) y",
            "let rec f : 'a. int -> 'a -> int = fun n x -> if n = 0 then 0 else f (n - 1) (x, x)",
            "let rec f : forall 'a 'b. 'a -> 'b -> int = fun a b -> f b a ;; f 1 true",
            "let f : ∀γ. ∀γ1 ≻ γ. ⟨int⟩^γ → ⟨int⟩^γ1 → ⟨int⟩^γ1 = λa. λb. a +% b",
            "let rec f : forall 'a g. <'a>^g -> <'a>^g = fun c -> h c and h : forall 'a g. <'a>^g -> <'a>^g = fun c -> let% y = c in f y",
            &format!("{ETA} let main = eta (fun x -> eta (fun y -> x +% y))"),
            &format!(
                "{ETA} let again (f : forall g1 > g. <int>^g1 -> <int>^g1) = eta f ;; fun% u -> again (fun z -> u +% z)"
            ),
            &format!(
                "{ETA} let same : (forall h > k. <int>^h -> <int>^h) -> <int -> int>^k = eta ;; fun% u -> same (fun z -> u)"
            ),
        ],
    );
    all_are(
        Verdict::Violated,
        &[
            "let rec f n x = if n = 0 then 0 else f (n - 1) (x, x)",
            "let f : forall 'a. 'a -> 'a = fun x -> x + 1",
            "let f : forall 'a 'b. 'a -> 'b = fun x -> x",
            "let f : forall g h. <int>^g -> <int>^h = fun c -> c",
            &format!("{ETA} let r = ref %0 let main = eta (fun z -> r := z)"),
            &format!("{ETA} let apply f x = f x let main = apply eta (fun z -> z)"),
        ],
    );
}

#[test]
fn inferred_types_are_as_short_as_they_can_be() {
    assert_eq!(type_of("f", "let f a b = a +% b"), "∀γ1. ⟨int⟩^γ1 → ⟨int⟩^γ1 → ⟨int⟩^γ1");
    assert_eq!(type_of("f", "let f n = %n"), "int → ⟨int⟩^γ0");
    assert_eq!(type_of("f", "let r = ref %0 let f c = r := c +% c"), "⟨int⟩^γ0 → ⟨int⟩^γ0");
    assert_eq!(
        type_of("f", "let f r c = r := c +% c; c"),
        "∀γ1. ∀γ2 ≺ γ1. ⟨int⟩^γ1 ref → ⟨int⟩^γ2 → ⟨int⟩^γ2"
    );
}

#[test]
fn hovers_give_each_variable_its_type() {
    let hovers = analyse(&source("fun% x -> let add c = x +% c in fun% y -> add y")).hovers;
    let texts: Vec<&str> = hovers.iter().map(|hover| hover.text.as_str()).collect();
    assert_eq!(texts[..2], ["x : ⟨int⟩^γx", "add : ∀γ1 ≻ γx. ⟨int⟩^γ1 → ⟨int⟩^γ1"]);
    assert_eq!(texts[texts.len() - 2..], ["add : ⟨int⟩^γy → ⟨int⟩^γy", "y : ⟨int⟩^γy"]);
}

#[test]
fn brackets_are_the_combinators() {
    for (brackets, combinators) in [
        (
            ".< fun x y -> if x < y then x - 1 else y / 2 >.",
            "fun% x y -> if% x <% y then x -% %1 else y /% %2",
        ),
        ("⟨fun f -> f 1 true⟩", "fun% f -> f @% %1 @% %true"),
        (
            "let n = 3 in .< let r = ref n in r := !r * 2; !r >.",
            "let n = 3 in let% r = ref% %n in let% _ = r :=% !% r *% %2 in !% r",
        ),
        (
            ".< let rec f n = if n = 0 then 1 else n * f (n - 1) in f 5 >.",
            "let% f = fix% (fun% f n -> if% n =% %0 then %1 else n *% (f @% n -% %1)) in f @% %5",
        ),
        (".< fun a b -> not a && b >.", "fun% a b -> (if% a then %false else %true) &&% b"),
    ] {
        let numberless = |text: &str| code(text, &[]).replace("f1", "f");
        assert_eq!(numberless(brackets), numberless(combinators));
        assert_eq!(check(brackets).summary, check(combinators).summary);
    }
    assert_eq!(
        run(".< let rec f n = if n = 0 then 1 else n * f (n - 1) in f 5 >.", &[]).value.unwrap(),
        "120"
    );
    assert_eq!(
        run(".< fun (x : int) () -> (x :: [2], []) >.", &["1", "()"]).value.unwrap(),
        "([1; 2], [])"
    );
}

#[test]
fn names_never_capture() {
    let text = "let under c = fun% x -> c -% x ;; fun% x -> under x";
    assert_eq!(code(text, &[]), "fun x -> fun x1 -> x - x1");
    assert_eq!(run(text, &["5", "3"]).value.unwrap(), "2");
}

#[test]
fn wrong_arguments_are_named() {
    let text = "let main n = fun% x -> x +% %n";
    assert!(
        run(text, &[])
            .summary
            .contains("takes 1 argument (`int`), and its code 1 argument (`int`), but is given 0")
    );
    assert!(run(text, &["1", "true"]).summary.contains("`true` is not a value of the type `int`"));
    assert!(run("1 + true", &[]).summary.contains("is stuck"));
}
