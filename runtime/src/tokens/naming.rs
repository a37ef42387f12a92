//! Finds out whose a grant is, on a platform whose grants do not say.
//!
//! A code works once, and the call that names its shop can fail. So the tokens are first stored
//! under a provisional id, and are then moved to the shop's own.

use std::sync::Arc;

use super::record::Record;
use super::{App, Issuer, ShopInfo, now};
use crate::platform::OAuth;
use crate::{Error, ErrorKind};

const PROVISIONAL: &str = "unnamed-";

pub(super) fn provisional_id() -> String {
    format!("{PROVISIONAL}{:016x}", fastrand::u64(..))
}

pub(super) fn is_provisional(app: &dyn Issuer, id: &str) -> bool {
    id.starts_with(PROVISIONAL) && app.oauth().and_then(OAuth::shop_lookup).is_some()
}

/// Moves the tokens under `provisional` to their shop's id. If it fails, they are where they were.
pub(super) async fn name(app: &App, provisional: &str) -> Result<ShopInfo, Error> {
    try_to_name(app, provisional).await.map_err(|error| {
        let message = format!(
            "{}; the tokens are stored as shop `{provisional}` until `renew_due` learns whose they are",
            error.message()
        );
        error.with_message(message)
    })
}

async fn try_to_name(app: &App, provisional: &str) -> Result<ShopInfo, Error> {
    let shops = app.shops();
    let unnamed = shops.get(provisional);
    let read = async || {
        let record: Option<Record> = shops.records.get(unnamed.place()).await?;
        Ok::<_, Error>(record.map(|record| record.tokens))
    };
    let removed = || Error::new(ErrorKind::Store, "another worker has moved or removed them");
    let before = read().await?.ok_or_else(removed)?;
    let lookup = app.oauth().and_then(OAuth::shop_lookup);
    let lookup =
        lookup.ok_or_else(|| Error::invalid("the platform cannot say whose a token is"))?;
    let (id, name) = Arc::clone(app)
        .look_up_shop(lookup, Arc::clone(&unnamed))
        .await?;
    // The call may have refreshed them, and another worker may have moved them meanwhile.
    let mut tokens = read().await?.unwrap_or(before);
    tokens.shop_name = name;

    let (shop, mut newer) = (shops.get(&id), None);
    let moved = shops
        .records
        .update(shop.place(), |stored: Option<Record>| {
            newer.clone_from(&stored);
            let stored = stored.unwrap_or_default();
            // The seller may have consented again since.
            (stored.tokens.granted_at < tokens.granted_at).then(|| Record {
                tokens: tokens.clone(),
                serial: stored.next_serial(now()),
                lease: None,
            })
        });
    let record = moved.await?.or(newer).unwrap_or_default();
    shop.forget();
    // A copy that is left behind goes the next time that it is named.
    _ = shops.remove(provisional).await;
    Ok(ShopInfo::new(id, record, app.oauth()))
}
