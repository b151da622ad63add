//! The `horseplay` command.

fn main() {}
