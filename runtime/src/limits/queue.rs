//! A queue in which a call keeps its place, however often it has to step out and come back.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use tokio::sync::oneshot;

use crate::shared_state::lock;

#[derive(Debug, Default)]
pub(super) struct Queue(Mutex<State>);

#[derive(Debug, Default)]
struct State {
    is_taken: bool,
    /// By ticket.
    waiting: BTreeMap<u64, oneshot::Sender<Front>>,
}

/// The front of a queue, which passes to the lowest ticket when this is dropped.
#[derive(Debug)]
pub(super) struct Front(Option<Arc<Queue>>);

impl Queue {
    pub(super) async fn front(self: Arc<Self>, ticket: u64) -> Front {
        let (sender, receiver) = oneshot::channel();
        {
            let mut state = lock(&self.0);
            if !state.is_taken {
                state.is_taken = true;
                return Front(Some(Arc::clone(&self)));
            }
            state.waiting.insert(ticket, sender);
        }
        receiver.await.unwrap_or(Front(None))
    }
}

impl Drop for Front {
    fn drop(&mut self) {
        let Some(queue) = self.0.take() else { return };
        loop {
            let mut state = lock(&queue.0);
            let Some((_, next)) = state.waiting.pop_first() else {
                state.is_taken = false;
                return;
            };
            drop(state);
            match next.send(Self(Some(Arc::clone(&queue)))) {
                Ok(()) => return,
                // That call has given up.
                Err(mut unwanted) => unwanted.0 = None,
            }
        }
    }
}
