//! Keeps the command from ending while it has, or is about to get, the only copy of a shop's new tokens.

use std::{
    future, process,
    sync::{Arc, Mutex, Once, PoisonError},
    time::Duration,
};

use futures_util::future::{BoxFuture, try_join_all};
use kaifang::{
    Client, Platform,
    oauth::{TokenEvent, TokenEventKind},
};
use tokio::sync::SetOnce;

use super::signals;
use crate::output;

/// Long enough for a database to fail over. Giving up can cost a seller's consent.
const PATIENCE: Duration = Duration::from_mins(1);

type Flush = Arc<dyn Fn(Duration) -> BoxFuture<'static, Result<(), kaifang::Error>> + Send + Sync>;

/// `flush_tokens` of each client that the command has made, whatever its platform.
static CLIENTS: Mutex<Vec<Flush>> = Mutex::new(Vec::new());

static INTERRUPTED: SetOnce<()> = SetOnce::const_new();

pub(super) fn remember<P: Platform>(app: Client<P>) {
    let flush: Flush = Arc::new(move |patience| {
        let app = app.clone();
        Box::pin(async move { app.flush_tokens(patience).await })
    });
    CLIENTS
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .push(flush);
}

#[expect(clippy::needless_pass_by_value, reason = "it is a hook")]
pub(super) fn warn(event: TokenEvent) {
    if let (TokenEventKind::OnlyInMemory, Some(error)) = (event.kind(), event.error()) {
        output::warning(format_args!(
            "this process has the only copy of the new tokens of {}, so do not kill it: {}",
            event.shop_id().unwrap_or("the app"),
            error.message(),
        ));
    }
}

/// From now on a signal ends the process only once no tokens are on their way into the store.
///
/// It is a task of its own, as the command's may be blocked on a pipe or a file.
pub(super) fn catch_signals() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let signal = signals::catch();
        tokio::spawn(async {
            let signal = signal.await;
            if flush(Duration::ZERO).await.is_ok() {
                signals::end_by(signal);
            }
            _ = INTERRUPTED.set(());
            let lost = wait().await.err();
            output::error(&lost.unwrap_or_else(|| anyhow::anyhow!("interrupted")));
            process::exit(1);
        });
    });
}

/// Runs the command. If a signal has to wait for the store, the command goes no further meanwhile.
pub async fn unless_interrupted<T>(command: impl Future<Output = T>) -> T {
    tokio::select! {
        biased;
        () = async { *INTERRUPTED.wait().await } => future::pending().await,
        outcome = command => outcome,
    }
}

/// Returns when the store has all new tokens, or fails with the shops whose tokens it lacks.
pub async fn wait() -> anyhow::Result<()> {
    if flush(Duration::ZERO).await.is_err() {
        output::note(
            "waiting up to a minute for new tokens to reach the store; \
             without them, the seller must consent again",
        );
        flush(PATIENCE).await?;
        output::note("no tokens are left to store");
    }
    Ok(())
}

async fn flush(patience: Duration) -> Result<(), kaifang::Error> {
    let clients = CLIENTS
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .clone();
    try_join_all(clients.iter().map(|flush| flush(patience)))
        .await
        .map(drop)
}
