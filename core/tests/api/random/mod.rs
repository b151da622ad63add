//! Random well-sorted problems, with a plain meaning that owes nothing to the core.

mod automaton;
mod oracle;
mod scheme;

pub use automaton::{Automaton, Kind};
pub use oracle::bounded_verdict;
pub use scheme::Scheme;
use scheme::Style;

use fastrand::Rng;

/// The terminals and their arities.
const TERMINALS: [(&str, usize); 5] = [("a", 2), ("b", 1), ("d", 1), ("c", 0), ("e", 0)];

pub struct Problem {
    pub scheme: Scheme,
    pub automaton: Automaton,
}

impl Problem {
    pub fn new(seed: u64) -> Problem {
        let kinds =
            [Kind::Deterministic, Kind::Nondeterministic, Kind::Alternating, Kind::Guessing];
        Problem::with_kind(seed, kinds[seed as usize % kinds.len()])
    }

    pub fn with_kind(seed: u64, kind: Kind) -> Problem {
        let mut rng = Rng::with_seed(seed);
        Problem {
            scheme: Scheme::random(&mut rng, Style::Rich),
            automaton: Automaton::random(&mut rng, kind),
        }
    }

    /// Without data or choice, as HorSat2 reads them.
    pub fn plain(seed: u64) -> Problem {
        use Kind::{Alternating, Deterministic, Nondeterministic};
        let rng = &mut Rng::with_seed(seed);
        match [Deterministic, Alternating, Nondeterministic].get(seed as usize % 5) {
            Some(&kind) => Problem {
                scheme: Scheme::random(rng, Style::Plain),
                automaton: Automaton::random(rng, kind),
            },
            None if seed % 5 == 3 => Problem {
                scheme: Scheme::random(rng, Style::Plain),
                automaton: Automaton::counting(rng),
            },
            None => Problem {
                scheme: Scheme::repetitive(rng, Style::Plain),
                automaton: Automaton::counting(rng),
            },
        }
    }

    /// Parameters are used again and again, and a counterexample lies far down a word.
    pub fn repetitive(seed: u64) -> Problem {
        let mut rng = Rng::with_seed(seed);
        Problem {
            scheme: Scheme::repetitive(&mut rng, Style::Rich),
            automaton: Automaton::counting(&mut rng),
        }
    }

    pub fn text(&self) -> String {
        format!("{}{}", self.scheme, self.automaton)
    }
}

/// The seeds to try. `HORSEPLAY_SEEDS` asks for more than the suite can afford: a count, or `FROM..TO`.
pub fn seeds(default: u64) -> std::ops::Range<u64> {
    let asked = std::env::var("HORSEPLAY_SEEDS").unwrap_or(default.to_string());
    let (from, to) = asked.split_once("..").unwrap_or(("0", &asked));
    from.parse().unwrap()..to.parse().unwrap()
}
