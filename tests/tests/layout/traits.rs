//! What the public types implement. A loss here shows as an error at compile time.

use std::cell::Cell;

use kaifang::{Client, Top};

#[test]
fn a_token_hook_may_own_what_threads_cannot_share() {
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    let count = Cell::new(0);
    let builder = Client::builder(Top::new("key", "secret"));
    let builder = builder.on_token_event(move |_| count.set(count.get() + 1));
    assert!(shared(builder).build().is_ok());
}
