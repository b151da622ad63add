//! A staged program's run, which is kept so that a step needs no second type check.

use horseplay_core::Language;
use horseplay_core::views::{StagedMoment, StagedRun};

use crate::limits::Limits;

/// Stepping back must meet the same choices again, so every run makes the same ones.
const SEED: u64 = 1;

#[derive(Default)]
pub struct Reducing {
    kept: Option<Kept>,
}

struct Kept {
    text: String,
    arguments: Vec<String>,
    run: StagedRun,
}

impl Reducing {
    pub fn at(
        &mut self,
        text: String,
        arguments: Vec<String>,
        position: u32,
        limit: u32,
        limits: &mut Limits,
    ) -> Result<StagedMoment, String> {
        let kept = match self.kept.take().filter(|it| it.text == text && it.arguments == arguments)
        {
            Some(kept) => kept,
            None => {
                let source = crate::source(&text, Language::Staged);
                Kept { run: StagedRun::new(source, &arguments, SEED, limits)?, text, arguments }
            }
        };
        Ok(self.kept.insert(kept).run.at(position, limit))
    }
}
