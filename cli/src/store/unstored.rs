//! Keeps the command from ending while it has the only copy of a shop's new tokens.

use std::{
    future, io, mem,
    sync::{Mutex, PoisonError},
    time::Duration,
};

use anyhow::bail;
use futures_util::future::BoxFuture;
use kaifang::{
    Client, Platform,
    oauth::{TokenEvent, TokenEventKind},
};
use tokio::sync::SetOnce;

use crate::output;

/// Long enough for a database to fail over. Giving up can cost a seller's consent.
const PATIENCE: Duration = Duration::from_mins(1);

/// A wait for each client that the command has made, whatever its platform.
static WAITS: Mutex<Vec<BoxFuture<'static, Result<(), kaifang::Error>>>> = Mutex::new(Vec::new());

/// The first shop whose new tokens the store did not take.
static AT_RISK: SetOnce<TokenEvent> = SetOnce::const_new();

pub fn watch(event: TokenEvent) {
    if event.kind() == TokenEventKind::OnlyInMemory {
        _ = AT_RISK.set(event);
    }
}

/// Ends when the user stops the command while tokens are at risk. Until they are, a signal ends the
/// process as it would any other.
pub async fn interruption() -> anyhow::Result<()> {
    let event = AT_RISK.wait().await;
    let stop = listen();
    output::warning(format_args!(
        "this process has the only copy of the new tokens of {}, so do not kill it: {}",
        event.shop_id().unwrap_or("the app"),
        event
            .error()
            .map_or("the store did not take them", kaifang::Error::message),
    ));
    match stop {
        Ok(stop) => stop.await,
        Err(_) => future::pending().await,
    }
    bail!("interrupted")
}

#[cfg(unix)]
fn listen() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};

    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(windows)]
fn listen() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move { _ = interrupt.recv().await })
}

pub fn remember<P: Platform>(app: Client<P>) {
    let wait = async move {
        if app.flush_tokens(Duration::ZERO).await.is_err() {
            output::note("waiting up to a minute for the store to take new tokens");
            app.flush_tokens(PATIENCE).await?;
            output::note("no tokens are left to store");
        }
        Ok(())
    };
    let mut waits = WAITS.lock().unwrap_or_else(PoisonError::into_inner);
    waits.push(Box::pin(wait));
}

pub async fn wait() -> anyhow::Result<()> {
    let waits = mem::take(&mut *WAITS.lock().unwrap_or_else(PoisonError::into_inner));
    for wait in waits {
        wait.await?;
    }
    Ok(())
}
