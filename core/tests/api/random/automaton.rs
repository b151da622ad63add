//! Random automata, with each transition in disjunctive normal form.

use std::fmt;

use fastrand::Rng;

use super::TERMINALS;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Deterministic,
    Nondeterministic,
    Alternating,
    /// Must guess each subtree's class before it sees it, which is hard where the scheme chooses.
    Guessing,
}

/// A conjunction of children with states.
type Way = Vec<(usize, usize)>;

pub struct Automaton {
    kind: Kind,
    /// By state, then by terminal.
    ways: Vec<Vec<Vec<Way>>>,
}

impl Automaton {
    pub fn random(rng: &mut Rng, kind: Kind) -> Automaton {
        if kind == Kind::Guessing {
            return Automaton::guessing(rng);
        }
        let states = rng.usize(1..=4);
        let mut transition = |is_first: bool, arity: usize| -> Vec<Way> {
            let count = match kind {
                _ if !is_first && rng.u8(..4) == 0 => 0,
                Kind::Deterministic => 1,
                _ => rng.usize(1..=2),
            };
            let way = |_| match kind {
                Kind::Alternating if arity > 0 => (0..rng.usize(1..=3))
                    .map(|_| (rng.usize(..arity), rng.usize(..states)))
                    .collect(),
                _ => (0..arity).map(|child| (child, rng.usize(..states))).collect(),
            };
            (0..count).map(way).collect()
        };
        let row = |q: usize| {
            TERMINALS.iter().enumerate().map(|(a, &(_, n))| transition(q + a == 0, n)).collect()
        };
        Automaton { kind, ways: (0..states).map(row).collect() }
    }

    /// Only leaves can be rejected, and whether they are depends on the whole path to them.
    pub fn counting(rng: &mut Rng) -> Automaton {
        let states = rng.usize(2..=4);
        let mut transition = |&(_, arity): &(&str, usize)| -> Vec<Way> {
            let way = (0..arity).map(|child| (child, rng.usize(..states))).collect();
            if arity == 0 && rng.u8(..3) == 0 { Vec::new() } else { vec![way] }
        };
        Automaton {
            kind: Kind::Deterministic,
            ways: (0..states).map(|_| TERMINALS.iter().map(&mut transition).collect()).collect(),
        }
    }

    /// States 1 to 3 divide the finite trees among them, and state 0 accepts what 1 or 2 does.
    fn guessing(rng: &mut Rng) -> Automaton {
        let mut ways = vec![vec![Vec::new(); TERMINALS.len()]; 4];
        for (terminal, &(_, arity)) in TERMINALS.iter().enumerate() {
            for code in 0..3usize.pow(arity as u32) {
                let way: Way = (0..arity)
                    .map(|child| (child, 1 + code / 3usize.pow(child as u32) % 3))
                    .collect();
                let class = if terminal + code == 0 { 1 } else { [1, 1, 2, 2, 3][rng.usize(..5)] };
                ways[0][terminal].extend((class < 3).then(|| way.clone()));
                ways[class][terminal].push(way);
            }
        }
        Automaton { kind: Kind::Guessing, ways }
    }

    pub fn with_formulas(&self) -> Automaton {
        Automaton { kind: Kind::Alternating, ways: self.ways.clone() }
    }

    /// Several transitions for one state and terminal must all be met.
    pub fn without_choice(&self) -> Automaton {
        let mut ways = self.ways.clone();
        for ways in ways.iter_mut().flatten().filter(|_| self.kind != Kind::Alternating) {
            *ways = Vec::from_iter((!ways.is_empty()).then(|| ways.concat()));
        }
        Automaton { kind: Kind::Alternating, ways }
    }

    /// HorSat2 takes `%BEGINR` only before formulas.
    pub fn without_ranks(&self) -> String {
        let text = self.to_string();
        text[text.find("%BEGINA\n").unwrap_or(0)..].to_owned()
    }

    pub fn all_states(&self) -> u32 {
        (1 << self.ways.len()) - 1
    }

    /// The states that accept a node, as bits, given those that accept its children.
    pub fn accepting(&self, terminal: usize, children: &[u32]) -> u32 {
        let open = |way: &Way| way.iter().all(|&(child, state)| children[child] >> state & 1 == 1);
        let accepts = |(_, row): &(usize, &Vec<Vec<Way>>)| row[terminal].iter().any(open);
        self.ways.iter().enumerate().filter(accepts).map(|(state, _)| 1 << state).sum()
    }
}

impl fmt::Display for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "%BEGINR")?;
        TERMINALS.iter().try_for_each(|(name, arity)| writeln!(f, "{name} -> {arity}."))?;
        let suffix = if self.kind == Kind::Alternating { "ATA" } else { "A" };
        writeln!(f, "%ENDR\n%BEGIN{suffix}")?;
        for (state, row) in self.ways.iter().enumerate() {
            for (ways, (name, _)) in row.iter().zip(TERMINALS) {
                if self.kind == Kind::Alternating {
                    let literal =
                        |&(child, q): &(usize, usize)| format!(" /\\ ({},q{q})", child + 1);
                    let way = |way: &Way| {
                        format!(" \\/ true{}", way.iter().map(literal).collect::<String>())
                    };
                    writeln!(
                        f,
                        "q{state} {name} -> false{}.",
                        ways.iter().map(way).collect::<String>()
                    )?;
                    continue;
                }
                for way in ways {
                    let states: String = way.iter().map(|(_, q)| format!(" q{q}")).collect();
                    writeln!(f, "q{state} {name} ->{states}.")?;
                }
            }
        }
        writeln!(f, "%END{suffix}")
    }
}
