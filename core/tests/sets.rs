//! Saturation's sets. They are private, and as a unit test this would compile all of the core again.

#![allow(dead_code, unused_imports, reason = "the rest of the core uses the rest")]

#[path = "../src/ids.rs"]
mod ids;
#[path = "../src/engines/saturation/sets.rs"]
mod sets;

mod hors {
    pub mod evidence {
        pub type Atom = u32;
    }
}

use std::collections::BTreeSet;

use proptest::collection::btree_set;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use hors::evidence::Atom;
use sets::Sets;

fn atoms() -> impl Strategy<Value = BTreeSet<Atom>> {
    prop_oneof![btree_set(0..62u32, 0..9), btree_set(58..68u32, 0..9), btree_set(0..200u32, 0..9)]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn small_and_large_sets_behave_alike(a in atoms(), b in atoms()) {
        let mut sets = Sets::default();
        let (x, y) = (sets.collect(a.clone()), sets.collect(b.clone()));
        prop_assert_eq!(sets.atoms(x).collect::<BTreeSet<_>>(), a.clone());
        prop_assert_eq!(sets.union(x, y), sets.collect(&a | &b));
        prop_assert_eq!(sets.intersection(x, y), sets.collect(&a & &b));
        prop_assert_eq!(sets.difference(x, y), sets.collect(&a - &b));
        prop_assert_eq!(sets.includes(x, y), b.is_subset(&a));
        prop_assert!((0..256).all(|atom| sets.contains(x, atom) == a.contains(&atom)));
    }
}
