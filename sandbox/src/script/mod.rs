//! What a test has asked the gateways to do differently.

mod bans;
mod calls;
mod fault;
mod paging;
mod reply;
mod rule;

use std::sync::{Arc, Mutex, PoisonError};

pub use calls::Calls;
pub use fault::Fault;
pub(crate) use paging::bend;
pub(crate) use reply::Content;
pub use reply::Reply;
pub(crate) use rule::Target;

use crate::gateway::Call;
use bans::Bans;
use rule::Rules;

/// Replies, faults and hooks are drawn separately, so that a scripted reply can also be slow.
#[derive(Default)]
pub(crate) struct Script {
    pub bans: Bans,
    replies: Rules<Reply>,
    faults: Rules<Fault>,
    hooks: Rules<Hook>,
    seed: u64,
}

impl Script {
    pub fn reply(&mut self, call: &Call) -> Option<Reply> {
        self.replies.draw(call).next()
    }

    pub fn fault(&mut self, call: &Call) -> Option<Fault> {
        self.faults.draw(call).next()
    }

    /// Differs on each call, and is the same in each run of a test.
    pub fn next_seed(&mut self) -> u64 {
        self.seed += 1;
        self.seed
    }

    pub fn hooks(&mut self, call: &Call) -> Vec<Hook> {
        self.hooks.draw(call).collect()
    }
}

#[derive(Clone)]
pub(crate) struct Hook(Arc<Mutex<dyn FnMut() + Send>>);

impl Hook {
    pub fn run(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)();
    }
}
