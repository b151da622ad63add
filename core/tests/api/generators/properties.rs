//! On random generators, every verdict agrees with what they really make.

use horseplay_core::{Property, Verdict};

use super::random::Generator;
use super::{check, explained, run};
use crate::random::seeds;

#[test]
fn proofs_hold_of_every_sample_and_violations_replay() {
    let (mut proved, mut open, mut ill_typed, mut unknown) = (0, 0, 0, 0);
    for seed in seeds(300) {
        let generator = Generator::new(seed);
        let text = generator.to_string();
        let report = check(&text);
        let context = format!("seed {seed}\n{text}{}", report.summary);
        match report.verdict {
            Verdict::Holds => {
                let samples =
                    (-1..5).flat_map(|n| [generator.run(n, false), generator.run(n, true)]);
                let samples: Vec<_> = samples.flatten().collect();
                assert!(!samples.is_empty(), "{context}");
                assert!(
                    samples.iter().all(|code| code.is_closed(&[]) && code.is_closed_and_typable()),
                    "{context}"
                );
                proved += 1;
            }
            Verdict::Violated => {
                let (checks, Some(shown)) = explained(&report) else { panic!("{context}") };
                let [n, b] = &shown.arguments[..] else { panic!("{context}") };
                assert_eq!(run(&text, &[n, b]).code.unwrap().text, shown.text, "{context}");
                let code = generator.run(n.parse().unwrap(), b == "true").expect(&context);
                if checks.last().unwrap().property == Property::Closed {
                    assert!(!code.is_closed(&[]), "{context}");
                    open += 1;
                } else {
                    assert!(!code.is_closed_and_typable(), "{context}");
                    ill_typed += 1;
                }
            }
            Verdict::Unknown => unknown += 1,
            _ => panic!("{context}"),
        }
    }
    let counts = format!("{proved} proved, {open} open, {ill_typed} ill typed, {unknown} unknown");
    println!("{counts}");
    assert!(proved > 4 * unknown && open > 5 && ill_typed > 5, "{counts}");
}
