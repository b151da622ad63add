//! What each form of the scheme language means.

use horseplay_core::Verdict::{self, Holds, Violated};
use horseplay_core::{Engine, Explanation, Reason, Source};

use crate::{alternating, certify, check, check_with, problem, tower};

/// Every engine that ends must give the verdict, with evidence that can be read back.
#[track_caller]
pub fn expect(verdict: Verdict, text: &str) {
    for &engine in Engine::fitting(horseplay_core::Language::Scheme) {
        let report = check_with(text, engine, 2_000_000);
        let may_pass = match engine {
            Engine::Evaluation => report.reason == Some(Reason::Time),
            Engine::Traversal => {
                report.reason == Some(Reason::Time)
                    || report.summary.contains("needs a deterministic")
            }
            _ => false,
        };
        if !may_pass {
            assert_eq!(report.verdict, verdict, "{engine:?}: {}", report.summary);
            assert_eq!(certify(text, &report.certificate.unwrap()).verdict, verdict);
        }
    }
}

fn path(text: &str) -> (String, bool) {
    let Some(Explanation::Path { steps, complete, .. }) = check(text).explanation else {
        panic!("no path")
    };
    (steps.iter().map(|step| format!("({},{})", step.terminal, step.child)).collect(), complete)
}

#[test]
fn spellings() {
    expect(
        Holds,
        &problem("S = F' c. /* a /* nested */ remark */ F' x' → b(x').", "q b = q. q c → ."),
    );
    expect(Holds, &problem("Début -> K été c. K x _ -> x.", "état été -> ."));
    expect(Holds, &problem("S→_funé(x₁ 雪).", "q _funé→q. q x₁→q. q 雪→."));
    expect(Holds, &problem("S -> e\u{301} e.", "q e\u{301} -> p. p e -> ."));
    expect(Holds, "%BEGINA q c -> . %ENDA %BEGING S -> c. %ENDG");
}

#[test]
fn a_missing_transition_rejects_and_divergence_is_accepted() {
    expect(Violated, &problem("S -> b c.", "q b -> p. q c -> ."));
    expect(Holds, &problem("S -> b Loop. Loop -> Loop.", "q b -> p."));
    expect(Holds, &problem("S -> F c. F x -> F (b x).", "q d -> ."));
}

#[test]
fn top_accepts_anything_except_in_an_alternating_automaton() {
    expect(Holds, &problem("S -> a bad c.", "q a -> top q. q c -> ."));
    expect(Holds, &problem("S -> bad.", "top c -> ."));
    expect(Violated, &alternating("S -> b c.", "q b -> (1,top)."));
}

#[test]
fn a_body_may_be_a_function() {
    let automaton = "q b -> p. p b -> q. q c -> .";
    expect(Holds, &problem("S -> G c. G -> Twice b. Twice f -> _fun x -> f (f x).", automaton));
    expect(Violated, &problem("S -> G c. G -> b.", automaton));
}

#[test]
fn an_inner_parameter_shadows_an_outer_one() {
    expect(Holds, &problem("S -> F bad. F x -> (_fun x -> x) c.", "q c -> ."));
    expect(Violated, &problem("S -> F bad. F x -> a ((_fun x -> x) c) x.", "q c -> . q a -> q q."));
    expect(
        Holds,
        &problem("S -> F c bad. F x y -> G _fun y -> G _fun z -> x. G k -> k bad.", "q c -> ."),
    );
}

#[test]
fn cases_count_from_zero_and_may_differ_in_width() {
    expect(
        Holds,
        &problem("S -> F 1 2. F x y -> _case 2 x bad (_case 3 y bad bad c).", "q c -> ."),
    );
    expect(Violated, &problem("S -> F 0. F x -> _case 2 x bad c.", "q c -> ."));
    expect(Holds, &problem("S -> F 1. F x -> _case 3 x bad (_case 2 x bad c) bad.", "q c -> ."));
}

#[test]
fn branches_may_be_functions() {
    let automaton = "q b -> q. q c -> .";
    expect(Holds, &problem("S -> F 1 c. F x -> _case 2 x bad b.", automaton));
    expect(Holds, &problem("S -> F 1. F x -> G (_case 2 x bad b). G f -> f (f c).", automaton));
    expect(Violated, &problem("S -> _case 2 0 bad b c.", automaton));
}

#[test]
fn a_scrutinee_may_compute_choose_or_diverge() {
    let data = "%BEGIND Bool = True | False. %ENDD ";
    let with = |rules: &str| data.to_owned() + &problem(rules, "q c -> .");
    expect(Holds, &with("S -> case(Not (Not True), c, bad). Not x -> case(x, False, True)."));
    expect(Violated, &with("S -> case(Any, c, bad). Any -> True. Any -> False."));
    expect(Holds, &with("S -> case(Never, bad, bad). Never -> Never."));
    expect(Holds, &with("S -> case(case(False, False, True), case(True, c, bad), bad)."));
}

#[test]
fn case_is_still_a_name_for_a_terminal() {
    expect(Holds, &problem("S -> case (b c) c.", "q case -> q q. q b -> q. q c -> ."));
}

#[test]
fn each_copy_of_an_argument_chooses_afresh() {
    let rules = "S -> F Any. F x -> _case 2 x (_case 2 x c bad) c. Any -> 0. Any -> 1.";
    expect(Violated, &problem(rules, "q c -> ."));
    let same_children = "q a -> l l. q a -> r r. l c -> . r e -> .";
    expect(Violated, &problem("S -> F Any. F x -> a x x. Any -> c. Any -> e.", same_children));
}

#[test]
fn repeated_transitions_are_a_choice_with_a_warning() {
    let text = problem("S -> b e.", "q b -> l. q b -> r. l c -> . r e -> .");
    expect(Holds, &text);
    assert!(check(&text).diagnostics[0].hint.contains("just the first"));
    assert!(check(&problem("S -> c.", "q c -> . q c -> .")).diagnostics.is_empty());
}

#[test]
fn the_automaton_chooses_after_the_scheme() {
    let automaton = "q b -> l. q b -> r. l c -> . r e -> . l d -> l. r d -> r.";
    expect(Holds, &problem("S -> b Any. Any -> c. Any -> e. Any -> d Any.", automaton));
    expect(
        Violated,
        &problem("S -> b Any. Any -> c. Any -> e. Any -> d Any. Any -> d bad.", automaton),
    );
}

#[test]
fn conjunction_binds_tighter_than_disjunction() {
    let with = |formula: &str| {
        alternating("S -> a c c.", &format!("q a -> {formula}. y c -> tt. n c -> ff."))
    };
    expect(Holds, &with(r"(1,y) \/ (1,n) /\ (2,n)"));
    expect(Violated, &with(r"((1,y) \/ (1,n)) /\ (2,n)"));
    expect(Holds, &with("(1,n) ∨ (2,y) ∧ true"));
}

#[test]
fn more_states_and_constants_than_a_word_has_bits() {
    let count: String = (0..150).map(|i| format!("q{i} b -> q{}.\n", (i + 1) % 150)).collect();
    let rules = "S -> F c. F x -> a x (F (Ten (Ten b) x)). Ten f x -> f (f (f (f (f (f (f (f (f (f x))))))))).";
    let automaton = format!("s a -> q0 s.\n{count} q0 c -> . q100 c -> .");
    expect(Violated, &problem(rules, &automaton));
    expect(Holds, &problem(rules, &(automaton + "q50 c -> .")));

    let next: String = (0..100).map(|i| format!(" {}", (i + 2) % 100)).collect();
    let rules = |start: u32| {
        format!(
            "S -> F {start}. F x -> a (_case 100 x{} bad) (F (_case 100 x{next})).",
            " c".repeat(99)
        )
    };
    expect(Holds, &problem(&rules(0), "q a -> q q. q c -> ."));
    expect(Violated, &problem(&rules(1), "q a -> q q. q c -> ."));
}

#[test]
fn the_counterexample_is_the_shallowest() {
    let text = problem("S -> a (b (b (b bad))) (b bad).", "q a -> q q. q b -> q.");
    assert_eq!(path(&text), ("(a,2)(b,1)(bad,0)".to_owned(), true));
}

#[test]
fn a_divergent_branch_hides_no_counterexample() {
    let text = problem("S -> a (F c) (b bad). F x -> F (b x).", "q a -> q q. q b -> q.");
    assert_eq!(check_with(&text, Engine::Evaluation, 100_000).verdict, Violated);
    let text = alternating(
        "S -> a (F c) bad. F x -> b (F (b x)).",
        r"q a -> (1,q) /\ (2,q). q b -> (1,q) \/ (1,p).",
    );
    assert_eq!(check_with(&text, Engine::Evaluation, 100_000).verdict, Violated);
}

#[test]
fn a_tower_is_refuted_by_a_derivation_and_shows_how_it_begins() {
    let odd = "q a -> p. p a -> q. p end -> .";
    for levels in [5, 40] {
        let text = problem(&tower(levels, "a"), odd);
        expect(Violated, &text);
        assert!(check(&text).evidence.unwrap().contains("well-founded"));
        let (steps, complete) = path(&text);
        assert!(steps.starts_with("(a,1)(a,1)(a,1)(a,1)") && !complete, "{steps}");
    }
}

#[test]
fn a_short_path_behind_a_tower_of_reductions_is_shown_whole() {
    let text = problem(&format!("Top -> a S.\n{}\nI x -> x.", tower(40, "I")), "q a -> q.");
    assert_eq!(path(&text), ("(a,1)(end,0)".to_owned(), true));
}

#[test]
fn every_way_to_save_a_file_reads_the_same() {
    let text = problem("/* \u{e9} */ S -> b\u{a0}c.", "q b -> q.");
    let crlf = text.replace('\n', "\r\n");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    let files = [
        format!("\u{feff}{crlf}\u{1a}").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf16(&format!("\u{feff}{crlf}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        text.chars().map(|c| c as u8).collect(),
    ];
    for bytes in files {
        let report = check(Source::decode(&bytes).text());
        assert_eq!(
            report.explanation.map(|shown| format!("{shown:?}")),
            check(&text).explanation.map(|shown| format!("{shown:?}"))
        );
        assert_eq!(report.verdict, Violated);
    }
    let shift_jis =
        [b"/* \x83\x5c\x95\x5c*/".as_slice(), problem("S -> c.", "q c -> .").as_bytes()].concat();
    assert_eq!(check(Source::decode(&shift_jis).text()).verdict, Holds);
}
