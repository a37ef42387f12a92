//! `kaifang shops`: the shops in the store.

use std::io::{self, IsTerminal};

use anyhow::{Result, bail};
use clap::{Args, builder::NonEmptyStringValueParser};
use kaifang::{Timestamp, oauth::ShopInfo};
use serde::Serialize;

use crate::{
    exit, output,
    platforms::{
        Platform, help,
        profile::{Given, Token},
    },
    store::{self, Connection, StoreOption},
};

const REMARKS: &[&str] = &[
    "It prints a table on a terminal and JSON in a pipe, calls no gateway, and shows no token.",
    "Shops belong to an app, so KAIFANG_<PLATFORM>_KEY and _SECRET must be set.",
];

#[derive(Debug, Args)]
#[command(after_help = help::closing(help::examples("shops"), REMARKS))]
pub struct Shops {
    /// The platform that the shops are on
    #[arg(ignore_case = true)]
    platform: Platform,
    /// Delete this shop's tokens; using it again takes a new `kaifang login`
    #[arg(long, value_name = "ID", value_parser = NonEmptyStringValueParser::new())]
    remove: Option<String>,
    /// Encrypt all of the app's stored tokens under $KAIFANG_STORE_KEY
    #[expect(clippy::doc_markdown, reason = "this is the help text")]
    #[arg(long, conflicts_with = "remove")]
    encrypt: bool,
    #[command(flatten)]
    store: StoreOption,
}

#[derive(Serialize)]
struct Listed<'a> {
    shop: &'a str,
    name: Option<&'a str>,
    expires_at: Option<Timestamp>,
    refresh_expires_at: Option<Timestamp>,
    needs_consent: bool,
}

impl Shops {
    pub async fn run(self) -> Result<()> {
        let platform = self.platform;
        if matches!(platform.credentials().token, Token::None) {
            let message = format!("{platform} has no tokens, so no shop of it is stored");
            return Err(exit::usage(message));
        }
        if self.encrypt {
            store::require_key()?;
        }
        let app = platform.app(&Given::default())?;
        let app = Connection::store_only(&self.store, app).await?;
        if self.encrypt {
            let count = app.encrypt_store().await?;
            output::note(format!(
                "all of the app's tokens are under the key; records rewritten: {count}"
            ));
            return Ok(());
        }
        if let Some(id) = &self.remove {
            if !app.remove_shop(id).await? {
                bail!("the store has no shop {id}; `kaifang shops {platform}` lists those it has");
            }
            output::note(format!("removed shop {id}"));
            return Ok(());
        }

        let shops = app.shops().await?;
        if shops.is_empty() {
            output::note(format!(
                "the store has no shop of this app; `kaifang login {platform}` adds one"
            ));
        }
        if !io::stdout().is_terminal() {
            output::json(&shops.iter().map(listed).collect::<Vec<_>>())?;
        } else if !shops.is_empty() {
            let header = ["SHOP", "NAME", "TOKEN EXPIRES", "REFRESH ENDS", "CONSENT"];
            output::aligned(header, shops.iter().map(row))?;
        }
        Ok(())
    }
}

fn listed(shop: &ShopInfo) -> Listed<'_> {
    Listed {
        shop: shop.id(),
        name: shop.name(),
        expires_at: shop.expires_at(),
        refresh_expires_at: shop.refresh_expires_at(),
        needs_consent: shop.needs_consent(),
    }
}

fn row(shop: &ShopInfo) -> [String; 5] {
    let time = |time: Option<_>| time.map_or_else(|| "-".to_owned(), output::local_time);
    [
        shop.id().to_owned(),
        shop.name().unwrap_or("-").to_owned(),
        time(shop.expires_at()),
        time(shop.refresh_expires_at()),
        if shop.needs_consent() { "needed" } else { "ok" }.to_owned(),
    ]
}
