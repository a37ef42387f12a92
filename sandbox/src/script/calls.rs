//! The sentence that a test writes to script the sandbox.

use std::sync::{Arc, Mutex};

use super::rule::{Selection, Target};
use super::{Fault, Hook, Reply};
use crate::world::SharedWorld;

/// Some future calls, waiting to be given a [`reply`](Self::reply), a [`fault`](Self::fault) or a
/// hook to run [`before`](Self::before) them.
///
/// Replies and faults fall only on calls that pass the gateway's checks. Where several fit a call,
/// counted ones go first, in the order given; then the newest of those without a count.
///
/// ```
/// use kaifang_sandbox::{Fault, Reply, Sandbox};
///
/// let sandbox = Sandbox::start_blocking()?;
/// sandbox.on("taobao.shop.seller.get").reply(Reply::payload(r#"{"shop":{"sid":7}}"#));
/// sandbox.on("taobao.item.quantity.update").once().fault(Fault::DropAfter);
/// sandbox.on_any().at_rate(0.2, 42).faults([Fault::Unavailable, Fault::StatusBefore(502)]);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "nothing is scripted until `reply`, `fault`, `faults` or `before` is called"]
pub struct Calls<'a> {
    world: &'a SharedWorld,
    selection: Selection,
}

impl<'a> Calls<'a> {
    pub(crate) fn new(world: &'a SharedWorld, target: Target) -> Self {
        Self {
            world,
            selection: Selection::new(target),
        }
    }

    /// Only the next call.
    pub fn once(self) -> Self {
        self.times(1)
    }

    /// Only the next `count` calls.
    pub fn times(mut self, count: usize) -> Self {
        self.selection.remaining = Some(count);
        self
    }

    /// Lets `count` calls go by first.
    pub fn after(mut self, count: usize) -> Self {
        self.selection.skip = count;
        self
    }

    /// Only a random share of the calls, from 0.0 to 1.0. The same seed picks the same places in
    /// the order of arrival.
    pub fn at_rate(mut self, rate: f64, seed: u64) -> Self {
        self.selection.rate = rate;
        self.selection.random.seed(seed);
        self
    }

    /// Answers them with `reply`, leaving the shop as it is unless the reply comes
    /// [`after_running`](Reply::after_running). The sandbox need not know the method.
    pub fn reply(self, reply: Reply) {
        self.world
            .lock()
            .script
            .replies
            .add(self.selection, vec![reply]);
    }

    /// Makes them meet `fault`.
    pub fn fault(self, fault: Fault) {
        self.faults([fault]);
    }

    /// Makes each meet one of `faults`, chosen at random.
    pub fn faults(self, faults: impl IntoIterator<Item = Fault>) {
        let faults = faults.into_iter().collect();
        self.world.lock().script.faults.add(self.selection, faults);
    }

    /// Runs `hook` as each arrives, before the gateway looks at it: the place to change
    /// [`Orders`](crate::Orders) between two pages. The sandbox answers nothing while a hook runs.
    pub fn before(self, hook: impl FnMut() + Send + 'static) {
        let hook = Hook(Arc::new(Mutex::new(hook)));
        self.world
            .lock()
            .script
            .hooks
            .add(self.selection, vec![hook]);
    }
}
