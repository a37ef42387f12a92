//! `kaifang shops`: the shops in the store.

use std::io::{self, IsTerminal};

use anyhow::{Result, bail};
use clap::Args;
use kaifang::{Client, Timestamp, oauth::ShopInfo};
use serde::Serialize;

use crate::{
    exit, input, output,
    platforms::{
        BaseUrl, Platform, help,
        profile::{App, Given, Token},
    },
    store::{self, Caller, Connection, Purpose, StoreOption},
};

const REMARKS: &[&str] = &[
    "It prints a table on a terminal and JSON in a pipe, and shows no token. Only --renew calls a gateway.",
    "Shops belong to an app, so KAIFANG_<PLATFORM>_KEY and _SECRET must be set.",
];

#[derive(Debug, Args)]
#[command(after_help = help::closing(["shops"].into_iter().chain(help::examples("shops")), REMARKS))]
pub struct Shops {
    /// The platform that the shops are on [default: each whose credentials are set]
    #[arg(ignore_case = true)]
    platform: Option<Platform>,
    /// Delete this shop's tokens; using it again takes a new `kaifang login`
    #[arg(long, value_name = "ID")]
    remove: Option<String>,
    /// Encrypt all of the app's stored tokens under $KAIFANG_STORE_KEY
    #[expect(clippy::doc_markdown, reason = "this is the help text")]
    #[arg(long, conflicts_with = "remove")]
    encrypt: bool,
    /// Refresh the tokens that are due, so that a shop that makes no calls keeps its grant
    #[arg(long, conflicts_with_all = ["remove", "encrypt"])]
    renew: bool,
    #[command(flatten)]
    base_url: BaseUrl,
    #[command(flatten)]
    store: StoreOption,
}

#[derive(Serialize)]
struct Listed<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    platform: Option<&'static str>,
    shop: &'a str,
    name: Option<&'a str>,
    expires_at: Option<Timestamp>,
    refresh_expires_at: Option<Timestamp>,
    needs_consent: bool,
}

impl Shops {
    pub async fn run(self) -> Result<()> {
        if self.encrypt {
            store::require_key()?;
        }
        if self.renew {
            return self.renew().await;
        }
        let mut apps = Vec::new();
        for platform in self.platforms()? {
            let app = platform.app(&Given::default())?;
            apps.push((platform, Connection::store_only(&self.store, app).await?));
        }
        if self.encrypt {
            let mut count = 0;
            for (_, app) in &apps {
                count += app.encrypt_store().await?;
            }
            output::note(format!(
                "all of the app's tokens are under the key; records rewritten: {count}"
            ));
            return Ok(());
        }
        match &self.remove {
            Some(id) => remove(&apps, &input::id("--remove", id)?).await,
            None => self.list(&apps).await,
        }
    }

    async fn renew(&self) -> Result<()> {
        let (platforms, base_url) = (self.platforms()?, self.base_url.get()?);
        let connection =
            Connection::open(&self.store, Purpose::ReadShops, base_url, Caller::App).await?;
        let (mut renewed, mut failed) = (0, 0);
        for platform in platforms {
            let renewals = connection
                .app(platform.app(&Given::default())?)?
                .renew_due()
                .await?;
            for (id, error) in renewals.failed() {
                output::warning(format!("{platform} shop {id}: {error}"));
            }
            renewed += renewals.renewed().len();
            failed += renewals.failed().len();
        }
        if failed > 0 {
            bail!("shops renewed: {renewed}; shops that could not be: {failed}");
        }
        output::note(format!("shops renewed: {renewed}"));
        Ok(())
    }

    fn platforms(&self) -> Result<Vec<Platform>> {
        let has_tokens = |platform: &Platform| !matches!(platform.credentials().token, Token::None);
        match self.platform {
            Some(platform) if has_tokens(&platform) => Ok(vec![platform]),
            Some(platform) => Err(exit::usage(format!(
                "{platform} has no tokens, so no shop of it is stored"
            ))),
            None => Platform::set_up(|platform| platform.marketplace().is_some()),
        }
    }

    async fn list(&self, apps: &[(Platform, Client<App>)]) -> Result<()> {
        let shops = stored(apps).await?;
        if shops.is_empty() {
            let platform = self.platform.map_or("PLATFORM", |platform| platform.name());
            output::note(format!(
                "the store has no shop of an app whose key is set; `kaifang login {platform}` adds one"
            ));
        }
        if !io::stdout().is_terminal() {
            let shops = shops
                .iter()
                .map(|(platform, shop)| listed(self.platform.is_none().then_some(*platform), shop));
            output::json(&shops.collect::<Vec<_>>())?;
        } else if !shops.is_empty() {
            let header = [
                "PLATFORM",
                "SHOP",
                "NAME",
                "TOKEN EXPIRES",
                "REFRESH ENDS",
                "CONSENT",
            ];
            let rows = shops.iter().map(|(platform, shop)| row(*platform, shop));
            output::aligned(header, rows)?;
        }
        Ok(())
    }
}

async fn stored(apps: &[(Platform, Client<App>)]) -> Result<Vec<(Platform, ShopInfo)>> {
    let mut shops = Vec::new();
    for (platform, app) in apps {
        shops.extend(app.shops().await?.into_iter().map(|shop| (*platform, shop)));
    }
    Ok(shops)
}

async fn remove(apps: &[(Platform, Client<App>)], id: &str) -> Result<()> {
    // A record that cannot be read can still be removed, so one app's shops are not listed first.
    if apps.len() > 1 {
        let mut owners = stored(apps).await?;
        owners.retain(|(_, shop)| shop.id() == id);
        if let [(first, _), (second, _), ..] = owners[..] {
            return Err(exit::usage(format!(
                "both {first} and {second} have a shop {id}: name the platform"
            )));
        }
    }
    for (platform, app) in apps {
        if app.remove_shop(id).await? {
            output::note(format!("removed shop {id} of {platform}"));
            return Ok(());
        }
    }
    bail!("the store has no shop {id}; `kaifang shops` lists those it has")
}

fn listed(platform: Option<Platform>, shop: &ShopInfo) -> Listed<'_> {
    Listed {
        platform: platform.map(|platform| platform.name()),
        shop: shop.id(),
        name: shop.name(),
        expires_at: shop.expires_at(),
        refresh_expires_at: shop.refresh_expires_at(),
        needs_consent: shop.needs_consent(),
    }
}

fn row(platform: Platform, shop: &ShopInfo) -> [String; 6] {
    let time = |time: Option<_>| time.map_or_else(|| "-".to_owned(), output::local_time);
    [
        platform.to_string(),
        shop.id().to_owned(),
        shop.name().unwrap_or("-").to_owned(),
        time(shop.expires_at()),
        time(shop.refresh_expires_at()),
        if shop.needs_consent() { "needed" } else { "ok" }.to_owned(),
    ]
}
