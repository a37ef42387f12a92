//! The client's part in getting tokens: it sends the requests for them.

use std::sync::Arc;
use std::time::Duration;

use super::{App, Caller, Job, filled};
use crate::params::Writer;
use crate::platform::{Encoding, Exchange, Grant, Node, OAuth, Secret, ShopLookup, TimeFormat};
use crate::success::empty_success;
use crate::tokens::{Answer, Issuer, Shop, Shops};
use crate::{Error, ErrorKind, Timestamp};

impl App {
    pub(crate) fn issuer(self: &Arc<Self>) -> Arc<dyn Issuer> {
        Arc::clone(self) as _
    }

    pub(super) fn required_oauth(&self) -> Result<&dyn OAuth, Error> {
        self.platform.oauth().ok_or_else(|| {
            let name = self.platform.name();
            Error::invalid(format!(
                "{name} has no OAuth; store a token with `save_token`"
            ))
        })
    }
}

impl Issuer for App {
    fn shops(&self) -> &Shops {
        &self.shops
    }

    fn oauth(&self) -> Option<&dyn OAuth> {
        self.platform.oauth()
    }

    fn gateway_time(&self) -> Timestamp {
        self.clock.now()
    }

    /// Goes through the same attempts and retries as any call.
    fn exchange(
        self: Arc<Self>,
        exchange: Exchange,
        shop: Option<String>,
        given: Option<Secret>,
        time_allowed: Option<Duration>,
    ) -> Answer<Grant> {
        Box::pin(async move {
            let oauth = self.required_oauth()?;
            let mut writer = Writer::new(Encoding::flat(TimeFormat::Local));
            let name = match exchange {
                Exchange::Code => "code",
                Exchange::OwnShop => "shop_id",
                _ => "refresh_token",
            };
            writer.put_optional(name, &given.as_ref().map(Secret::expose));
            let job = Job {
                endpoint: &oauth.endpoint(exchange)?,
                params: &writer.finish()?,
                exchange: Some(exchange),
                renews: shop.as_deref(),
            };

            let mut slot = None;
            let mut sink = |payload: Node<'_>| {
                let needs_id = exchange == Exchange::Code && oauth.shop_lookup().is_none();
                check(slot.insert(oauth.grant(payload)?), needs_id)
            };
            self.call(&Caller::App, &job, time_allowed, &mut sink)
                .await?;
            filled(slot)
        })
    }

    fn look_up_shop(
        self: Arc<Self>,
        lookup: ShopLookup,
        shop: Arc<Shop>,
    ) -> Answer<(String, Option<String>)> {
        Box::pin(async move {
            let (params, mut slot) = (Writer::new(self.platform.encoding()).finish()?, None);
            let mut sink = |payload: Node<'_>| {
                let text = |path| Some(payload.text_at(path)?.trim().to_owned());
                // A number that is not set comes as 0, under which one shop would replace another.
                let id = text(lookup.id).filter(|id| id != "0");
                let id = id.ok_or_else(|| empty_success("no id of a shop"))?;
                slot = Some((id, lookup.name.and_then(text)));
                Ok(())
            };
            let job = Job::call(&lookup.endpoint, &params);
            self.call(&Caller::Shop(shop), &job, None, &mut sink)
                .await?;
            filled(slot)
        })
    }
}

fn check(grant: &Grant, needs_id: bool) -> Result<(), Error> {
    if grant.access_token.expose().is_empty() {
        Err(Error::new(ErrorKind::Decode, "it holds no access token"))
    } else if needs_id && grant.shop_id.is_none() {
        Err(Error::new(
            ErrorKind::Decode,
            "it does not say which shop consented",
        ))
    } else {
        Ok(())
    }
}
