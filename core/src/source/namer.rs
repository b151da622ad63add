//! Fresh names that stay close to the user's own.

use rustc_hash::{FxHashMap, FxHashSet};

/// Hands out each name once.
#[derive(Clone, Default)]
pub struct Namer {
    taken: FxHashSet<String>,
    counts: FxHashMap<String, usize>,
}

impl Namer {
    pub fn name(&mut self, wish: &str) -> String {
        let mut name = wish.to_owned();
        while !self.taken.insert(name.clone()) {
            let count = self.counts.entry(wish.to_owned()).or_default();
            *count += 1;
            name = format!("{wish}{count}");
        }
        name
    }
}
