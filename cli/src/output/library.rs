//! The library's warnings, which it gives to `tracing`.

use std::{
    collections::HashSet,
    fmt::{Debug, Write},
    sync::{Mutex, PoisonError},
};

use tracing::{Event, Level, Subscriber, field::Field};
use tracing_subscriber::{
    Layer,
    filter::Targets,
    layer::{Context, SubscriberExt},
    util::SubscriberInitExt,
};

use super::terminal;

pub fn show_library_warnings() {
    // Other crates' events can hold a URL with its token.
    let ours = Targets::new().with_target("kaifang", Level::WARN);
    tracing_subscriber::registry()
        .with(ours)
        .with(Warnings::default())
        .init();
}

/// Shows each text once, however many pages give cause for it.
#[derive(Default)]
struct Warnings(Mutex<HashSet<String>>);

impl<S: Subscriber> Layer<S> for Warnings {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        let (mut text, mut details) = (String::new(), Vec::new());
        event.record(&mut |field: &Field, value: &dyn Debug| match field.name() {
            "message" => _ = write!(text, "{value:?}"),
            name => details.push(format!("{name}: {value:?}")),
        });
        if !details.is_empty() {
            _ = write!(text, " ({})", details.join(", "));
        }
        let mut shown = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if shown.insert(text.clone()) {
            terminal::warning(text);
        }
    }
}
