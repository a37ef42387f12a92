//! Takes in a new grant, from a seller's code or from the user's hands.

use std::sync::Arc;

use tracing::Instrument;

use super::expiry::TokenRequest;
use super::saving::{Saved, Unsaved};
use super::{App, ShopInfo, naming};
use crate::platform::{Exchange, Grant, Secret};
use crate::{Error, ErrorKind};

pub(crate) async fn exchange_code(app: App, code: Secret) -> Result<ShopInfo, Error> {
    if code.expose().is_empty() {
        return Err(Error::invalid("the code is blank"));
    }
    to_the_end(app, |app| async move {
        app.shops().records.refuse_a_wrong_key(None).await?;
        let request = TokenRequest::now(&*app);
        let grant = Arc::clone(&app)
            .exchange(Exchange::Code, None, Some(code), None)
            .await?;
        if grant.shop_id.is_some() {
            return save(&app, grant, request).await;
        }
        let unnamed = save(&app, grant.shop_id(naming::provisional_id()), request).await?;
        naming::name(&app, unnamed.id()).await
    })
    .await
}

pub(crate) async fn save_token(app: App, grant: Grant) -> Result<ShopInfo, Error> {
    to_the_end(app, |app| async move {
        let id = grant.shop_id.as_deref().map(Secret::trim);
        app.shops().records.refuse_a_wrong_key(id).await?;
        save(&app, grant, TokenRequest::now(&*app)).await
    })
    .await
}

/// Runs `work` as a task, which goes on if the caller's future is dropped.
async fn to_the_end<F>(app: App, work: impl FnOnce(App) -> F) -> Result<ShopInfo, Error>
where
    F: Future<Output = Result<ShopInfo, Error>> + Send + 'static,
{
    let (pending, work) = (
        app.shops().pending.for_consent(None),
        work(Arc::clone(&app)),
    );
    let task = async move {
        let _pending = pending;
        work.await
    };
    tokio::spawn(task.in_current_span())
        .await
        .unwrap_or_else(|stopped| {
            Err(Error::new(ErrorKind::Transport, stopped.to_string()).with_outcome_unknown())
        })
}

async fn save(app: &App, grant: Grant, request: TokenRequest<'_>) -> Result<ShopInfo, Error> {
    let id = Secret::trim(grant.shop_id.as_deref().unwrap_or_default()).to_owned();
    if id.is_empty() || grant.access_token.expose().is_empty() {
        return Err(Error::invalid("the shop's id or token is blank"));
    }
    let shop = app.shops().get(&id);
    let unsaved = Unsaved {
        serial: None,
        tokens: request.granted(grant),
        pending: app.shops().pending.for_consent(Some(&id)),
    };
    let saved = shop.save(app, unsaved).await;
    shop.forget();
    match saved {
        Saved::Stored(record) => Ok(ShopInfo::new(id, record.unwrap_or_default(), app.oauth())),
        Saved::InMemory(_, error) => {
            let message = format!(
                "{}; the tokens of shop `{id}` are kept in memory until it takes them",
                error.message()
            );
            Err(Error::new(ErrorKind::Store, message))
        }
    }
}
