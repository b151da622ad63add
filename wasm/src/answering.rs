//! Sends a reply to the page. A counterexample can have 20,000 nodes, of which few differ. What is
//! equal is sent as one object, or the page would stand still while it receives them.

use std::collections::HashMap;
use std::mem::take;

use horseplay_core::{Explanation, PathStep, TreeNode};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::js_sys::{Array, Object, Reflect};

use crate::protocol::Reply;
use crate::{Message, scope};

#[inline(never)]
pub fn post(mut reply: Reply, spent: bool) {
    let counterexample = take_counterexample(&mut reply);
    let message = scope::value(&Message::Answered { reply: Box::new(reply), spent });
    if let Some((name, nodes)) = counterexample {
        let field = |object, name: &str| Reflect::get(&object, &name.into());
        ["reply", "report", "explanation"]
            .into_iter()
            .try_fold(message.clone(), field)
            .and_then(|explanation| Reflect::set(&explanation, &name.into(), &nodes))
            .expect("the nodes were taken from there");
    }
    scope::post_value(&message);
}

/// Its nodes, and the name of their field.
fn take_counterexample(reply: &mut Reply) -> Option<(&'static str, Array)> {
    let Reply::Check { report, .. } = reply else { return None };
    match &mut report.explanation {
        Some(Explanation::Path { steps, .. }) => Some(("steps", shared_steps(&take(steps)))),
        Some(Explanation::Tree { nodes, .. }) => Some(("nodes", shared_nodes(&take(nodes)))),
        _ => None,
    }
}

fn shared_steps(steps: &[PathStep]) -> Array {
    let mut known = HashMap::<_, JsValue>::new();
    let values = steps.iter().map(|step| {
        let key = (&step.terminal, &step.state, step.child, &step.choices, step.location);
        known.entry(key).or_insert_with(|| scope::value(step)).clone()
    });
    values.collect()
}

/// No two have the same children, so each is an object of its own, and shares its other fields.
fn shared_nodes(nodes: &[TreeNode]) -> Array {
    let (mut known, children) = (HashMap::<_, JsValue>::new(), JsValue::from("children"));
    let values = nodes.iter().map(|node| {
        let key = (&node.terminal, &node.states, &node.choices, node.location);
        let alike = known.entry(key).or_insert_with(|| scope::value(node));
        let own = Object::assign(&Object::new(), alike.unchecked_ref());
        Reflect::set(&own, &children, &scope::value(&node.children)).expect("it is a plain object");
        own
    });
    values.collect()
}
