//! Random well-sorted problems, with a plain meaning that owes nothing to the core.

mod automaton;
mod oracle;
mod scheme;

pub use automaton::{Automaton, Kind};
pub use oracle::bounded_verdict;
pub use scheme::Scheme;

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
        Problem { scheme: Scheme::random(&mut rng), automaton: Automaton::random(&mut rng, kind) }
    }

    /// Parameters are used again and again, and a counterexample lies far down a word.
    pub fn repetitive(seed: u64) -> Problem {
        let mut rng = Rng::with_seed(seed);
        Problem { scheme: Scheme::repetitive(&mut rng), automaton: Automaton::counting(&mut rng) }
    }

    pub fn text(&self) -> String {
        format!("{}{}", self.scheme, self.automaton)
    }
}

/// The seeds to try. `HORSEPLAY_SEEDS` asks for more than the suite can afford.
pub fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("HORSEPLAY_SEEDS").map_or(default, |count| count.parse().unwrap())
}
