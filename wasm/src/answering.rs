//! Sends a reply to the page. A path can have 20,000 steps, of which few differ. Equal ones
//! are sent as one object, or the page would stand still while it receives them.

use std::collections::HashMap;

use horseplay_core::{Explanation, PathStep};
use wasm_bindgen::JsValue;
use web_sys::js_sys::{Array, Reflect};

use crate::protocol::Reply;
use crate::{Message, scope};

#[inline(never)]
pub fn post(mut reply: Reply, spent: bool) {
    let steps = take_path(&mut reply);
    let message = scope::value(&Message::Answered { reply: Box::new(reply), spent });
    if let Some(steps) = steps {
        let field = |object, name: &str| Reflect::get(&object, &name.into());
        ["reply", "report", "explanation"]
            .into_iter()
            .try_fold(message.clone(), field)
            .and_then(|path| Reflect::set(&path, &"steps".into(), &shared(&steps)))
            .expect("the path was taken from there");
    }
    scope::post_value(&message);
}

fn take_path(reply: &mut Reply) -> Option<Vec<PathStep>> {
    let Reply::Check { report, .. } = reply else { return None };
    let Some(Explanation::Path { steps, .. }) = &mut report.explanation else { return None };
    Some(std::mem::take(steps))
}

fn shared(steps: &[PathStep]) -> Array {
    let mut known = HashMap::<_, JsValue>::new();
    let values = steps.iter().map(|step| {
        let place = step.location.map(|it| [it.start, it.end].map(|at| (at.line, at.column)));
        let key = (&step.terminal, &step.state, step.child, &step.choices, place);
        known.entry(key).or_insert_with(|| scope::value(step)).clone()
    });
    values.collect()
}
