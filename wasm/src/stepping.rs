//! The stepper, kept from one request to the next with the history of its run.

use horseplay_core::views::{
    Derivation, InstantiationView, Moment, Motion, NodesView, Stepper, TraversalView,
};
use horseplay_core::{Explanation, Optimisations, Report, Source};
use serde::{Deserialize, Serialize};

use crate::limits::Limits;

/// A new run goes so far ahead at once, so that the length of a short one is known from its start.
const STEPS_SURVEYED: u32 = 10_000;
const SECONDS_TO_SURVEY: f64 = 0.5;

/// A `motion` from the position `from`, within `seconds`, and what to describe afterwards.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "bindings", derive(ts_rs::TS))]
pub struct Step {
    /// A worker that has no run yet must be given one. A text is too large to send at each step.
    start: Option<Start>,
    from: u32,
    motion: Motion,
    seconds: Option<f64>,
    /// The node to show, if not the one that the step works in.
    node: Option<u32>,
    sizes: Sizes,
}

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "bindings", derive(ts_rs::TS))]
struct Start {
    text: String,
    optimisations: Optimisations,
}

/// How much to describe of each view; nothing of a view that has no size.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "bindings", derive(ts_rs::TS), ts(optional_fields))]
struct Sizes {
    derivation: Option<u32>,
    nodes: Option<u32>,
    instantiation: Option<u32>,
    environment: Option<u32>,
    traversal: Option<u32>,
}

/// All that the page draws of one position, in one message.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "bindings", derive(ts_rs::TS))]
pub struct Frame {
    moment: Moment,
    /// Only at a start: there can be thousands.
    nonterminals: Option<Vec<String>>,
    /// The node whose pre-derivation this is.
    node: u32,
    derivation: Option<Derivation>,
    nodes: Option<NodesView>,
    instantiation: Option<InstantiationView>,
    environment: Option<Explanation>,
    traversal: Option<TraversalView>,
}

#[derive(Default)]
pub struct Stepping {
    run: Option<Run>,
}

struct Run {
    stepper: Stepper,
    position: u32,
}

impl Stepping {
    pub fn take(&mut self, step: Step) -> Result<Box<Frame>, Box<Report>> {
        let Step { start, from, motion, seconds, node, sizes } = step;
        let is_new = start.is_some();
        if let Some(start) = start {
            self.run = Some(Run::new(start)?);
        }
        let Run { stepper, position } = self.run.as_mut().expect("the page starts a run first");

        let mut limits = Limits::new(seconds);
        if *position != from {
            stepper.go(&Motion::To { position: from }, &mut limits);
        }
        let moment = stepper.go(&motion, &mut limits);
        *position = moment.position;

        let node = node.unwrap_or(moment.node);
        let (derivation, nodes, instantiation) =
            stepper.state(node, sizes.derivation, sizes.nodes, sizes.instantiation);
        Ok(Box::new(Frame {
            moment,
            nonterminals: is_new.then(|| stepper.nonterminals()),
            node,
            derivation,
            nodes,
            instantiation,
            environment: sizes.environment.and_then(|limit| stepper.environment(limit)),
            traversal: sizes.traversal.map(|limit| stepper.traversal(limit)),
        }))
    }
}

impl Run {
    fn new(Start { text, optimisations }: Start) -> Result<Run, Box<Report>> {
        let mut stepper = Stepper::new(&Source::new(&text), optimisations)?;
        let ahead = Motion::To { position: STEPS_SURVEYED };
        let position = stepper.go(&ahead, &mut Limits::new(Some(SECONDS_TO_SURVEY))).position;
        Ok(Run { stepper, position })
    }
}
