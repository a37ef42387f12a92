//! Keeps the command from ending while it has the only copy of a shop's new tokens.

use std::{
    mem,
    sync::{Mutex, PoisonError},
    time::Duration,
};

use futures_util::future::BoxFuture;
use kaifang::{Client, Platform};

use crate::output;

/// Long enough for a database to fail over. Giving up can cost a seller's consent.
const PATIENCE: Duration = Duration::from_mins(1);

/// A wait for each client that the command has made, whatever its platform.
static WAITS: Mutex<Vec<BoxFuture<'static, Result<(), kaifang::Error>>>> = Mutex::new(Vec::new());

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
