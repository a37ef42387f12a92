//! The loop that takes messages, hands them over and confirms those that were dealt with.

use std::fmt::Display;
use std::pin::pin;
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::{Either, FusedFuture, select};
use kaifang::{Client, Error, ErrorKind, Top};

use super::{Message, TmcMessagesConfirm, TmcMessagesConsume};

/// The most ids that TOP takes in one confirmation.
const MOST_CONFIRMED: usize = 200;

/// The bounds within which the wait doubles while calls keep failing.
const SHORTEST_BACKOFF: Duration = Duration::from_millis(10);
const LONGEST_BACKOFF: Duration = Duration::from_secs(60);

/// Hands TOP's messages to a handler, and confirms each only after the handler has succeeded.
///
/// TOP sends again whatever is not confirmed, so no message is lost to a failure or a crash, and a
/// handler has to cope with seeing one twice.
///
/// ```no_run
/// use kaifang::{Client, Top};
/// use kaifang_apis::top::message::{Consumer, Message};
///
/// async fn save(message: Message) -> std::io::Result<()> {
///     println!("{:?} for seller {:?}", message.topic, message.user_id);
///     Ok(())
/// }
///
/// # async fn serve(app: Client<Top>, shutdown: impl Future) -> Result<(), kaifang::Error> {
/// Consumer::new(&app).quantity(50).run(save, shutdown).await?;
/// # Ok(())
/// # }
/// ```
#[derive(Debug, Clone)]
#[must_use = "nothing is consumed until `run` is awaited"]
pub struct Consumer {
    client: Client<Top>,
    request: TmcMessagesConsume,
    pause: Duration,
}

impl Consumer {
    /// A consumer of the app's default group. The client needs no token.
    pub fn new(client: &Client<Top>) -> Self {
        Self {
            client: client.clone(),
            request: TmcMessagesConsume::new(),
            pause: Duration::from_secs(1),
        }
    }

    /// Consumes the messages of this group of shops.
    pub fn group_name(mut self, group_name: impl Into<String>) -> Self {
        self.request = self.request.group_name(group_name);
        self
    }

    /// Takes at most this many messages at a time, from 10 to 200.
    ///
    /// They are confirmed together after the last is handled, so a slow handler wants few.
    pub fn quantity(mut self, quantity: u32) -> Self {
        self.request = self.request.quantity(quantity);
        self
    }

    /// Waits this long when the queue is empty, and at first after a failure. The default is 1 s.
    pub fn pause(mut self, pause: Duration) -> Self {
        self.pause = pause;
        self
    }

    /// Hands over messages, one at a time, until `stop` completes.
    ///
    /// A message whose handler fails is left for TOP to send again, and the next one follows. A
    /// failure of the gateway that can pass, such as a ban or a timeout, is waited out. Both are
    /// reported as `tracing` warnings. Any other failure ends the loop with its error.
    ///
    /// Stopping never interrupts a handler, and confirms what was handled before it returns.
    pub async fn run<H, F, E>(self, mut handler: H, stop: impl Future) -> Result<(), Error>
    where
        H: FnMut(Message) -> F,
        F: Future<Output = Result<(), E>>,
        E: Display,
    {
        let mut stop = pin!(stop.map(drop).fuse());
        let mut done = Vec::new();
        let mut backoff = self.pause;

        while let Some(taken) = until(&mut stop, self.confirm_and_take(&mut done)).await {
            let wait = match taken {
                Ok(messages) => {
                    backoff = self.pause;
                    for message in messages {
                        if has_come(&mut stop) {
                            break;
                        }
                        let id = message.id;
                        match handler(message).await {
                            Ok(()) => done.extend(id),
                            Err(error) => tracing::warn!(id, %error, "message left unconfirmed"),
                        }
                    }
                    if !done.is_empty() {
                        continue;
                    }
                    // Nothing came, or nothing succeeded: asking again at once would only spin.
                    self.pause
                }
                Err(error) if can_pass(&error) => {
                    let wait = backoff.max(error.retry_after().unwrap_or_default());
                    tracing::warn!(%error, ?wait, "messages are held up");
                    backoff = backoff
                        .saturating_mul(2)
                        .clamp(SHORTEST_BACKOFF, LONGEST_BACKOFF);
                    wait
                }
                Err(error) => return Err(error),
            };
            until(&mut stop, tokio::time::sleep(wait)).await;
        }
        self.confirm(&mut done).await
    }

    async fn confirm_and_take(&self, done: &mut Vec<u64>) -> Result<Vec<Message>, Error> {
        self.confirm(done).await?;
        Ok(self.request.call(&self.client).await?.messages)
    }

    /// Ids leave `done` only once TOP has answered, so a failed or dropped call forgets none.
    async fn confirm(&self, done: &mut Vec<u64>) -> Result<(), Error> {
        while let Some(ids) = done.chunks(MOST_CONFIRMED).next() {
            let mut request = TmcMessagesConfirm::new(ids);
            request.group_name.clone_from(&self.request.group_name);
            match request.call(&self.client).await {
                // TOP took the call, and its flag says no or nothing. Insisting could block the
                // queue for good; giving up costs only a repeat.
                Err(error) if matches!(error.payload::<()>(), Ok(Some(()))) => {
                    tracing::warn!(%error, "handled messages will come again");
                }
                confirmed => confirmed?,
            }
            done.drain(..request.s_message_ids.len());
        }
        Ok(())
    }
}

fn can_pass(error: &Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::RateLimited
            | ErrorKind::QuotaExhausted
            | ErrorKind::Unavailable
            | ErrorKind::Transport
            | ErrorKind::Clock
            // A proxy's error page, or a reply cut short.
            | ErrorKind::Decode
            | ErrorKind::Store
    )
}

fn has_come(stop: &mut (impl FusedFuture + Unpin)) -> bool {
    stop.is_terminated() || stop.now_or_never().is_some()
}

/// The result of `work`, unless the stop comes first.
async fn until<T>(
    stop: &mut (impl FusedFuture + Unpin),
    work: impl Future<Output = T>,
) -> Option<T> {
    if stop.is_terminated() {
        return None;
    }
    match select(stop, pin!(work)).await {
        Either::Left(_) => None,
        Either::Right((result, _)) => Some(result),
    }
}
