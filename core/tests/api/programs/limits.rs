//! Long and deep programs, on a stack smaller than a browser's.

use horseplay_core::Verdict;

fn outcome(text: String) -> (Verdict, String) {
    let run = move || {
        let report = super::check(&text);
        (report.verdict, report.summary)
    };
    std::thread::Builder::new().stack_size(600 << 10).spawn(run).unwrap().join().unwrap()
}

#[track_caller]
fn decided(verdict: Verdict, text: String) {
    let (found, summary) = outcome(text);
    assert_eq!(found, verdict, "{summary}");
}

#[test]
fn long_chains_and_many_arms_stay_flat() {
    let calls = "let b = flip b in ".repeat(3000);
    let flip = "let flip b = if * then raise Exit else not b";
    decided(
        Verdict::Holds,
        format!("{flip} let main a = try let b = a in {calls} assert (a = b) with Exit -> ()"),
    );
    let arms: String = (0..1000).map(|n| format!("| {n} -> {} ", n != 200)).collect();
    decided(Verdict::Violated, format!("assert (match Random.int 201 with {arms})"));
    decided(Verdict::Holds, format!("assert (match Random.int 200 with {arms})"));
}

#[test]
fn deep_nesting_is_decided_or_refused() {
    let nest = |open: &str, close: &str, depth| {
        format!("let main b = {}assert (b || not b){}", open.repeat(depth), close.repeat(depth))
    };
    decided(Verdict::Holds, nest("if b then () else ", "", 190));
    decided(Verdict::Holds, nest("match (b, b) with (c, true) -> () | (_, b) -> ", "", 90));
    decided(Verdict::Holds, nest("let f () = ", " in f ()", 90));
    decided(Verdict::Holds, nest("try raise Exit with Exit -> ", "", 100));
    let (verdict, summary) =
        outcome(format!("fun xs -> match xs with {}_ -> ()", "1 :: ".repeat(20_000)));
    assert!(verdict == Verdict::Error && summary.contains("too deep"), "{summary}");
}

#[test]
fn polymorphism_that_doubles_at_each_step_is_refused() {
    let steps = (1..40).map(|n| format!("let f{n} x = f{0} (x, true); f{0} ((), x)\n", n - 1));
    let (verdict, summary) =
        outcome(format!("let f0 x = ()\n{}let main () = f39 ()", steps.collect::<String>()));
    assert!(verdict == Verdict::Error && summary.contains("too large"), "{summary}");
}
