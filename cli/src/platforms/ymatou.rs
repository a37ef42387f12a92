//! Ymatou (洋码头).

use anyhow::Result;
use kaifang::oauth::Grant;
use kaifang::platform::{Declaration, Declared};
use kaifang_apis::orders::Orders;
use kaifang_sandbox::credentials as sandbox;

use super::profile::{
    Adoption, App, Credentials, Given, Listing, Marketplace, Profile, Token, Variable,
};
use crate::{
    exit,
    generator::{Envelope, UNUSED},
};

pub struct Ymatou;

const DECLARATION: &Declaration = kaifang::Ymatou::DECLARATION;

const TOKEN: Variable = Variable::token("KAIFANG_YMATOU_TOKEN", sandbox::YMATOU_TOKEN);

const CREDENTIALS: Credentials = Credentials::new(
    Variable::key("KAIFANG_YMATOU_KEY", sandbox::YMATOU_KEY),
    Variable::secret("KAIFANG_YMATOU_SECRET", sandbox::YMATOU_SECRET),
    Token::of(DECLARATION, TOKEN),
);

const NO_OAUTH: &str = "ymatou has no OAuth: put the shop's auth_code in KAIFANG_YMATOU_TOKEN, \
    and pass only --shop with an id to store it under";

const ENVELOPE: Envelope = Envelope::new(
    DECLARATION,
    |reply| reply.has_text("code") && reply.has_only(&["code", "message", "content"]),
    |saved| saved.open(kaifang::Ymatou::new(UNUSED, UNUSED)),
);

fn app() -> Result<kaifang::Ymatou> {
    let (key, secret) = CREDENTIALS.pair()?;
    Ok(kaifang::Ymatou::new(key, secret))
}

impl Profile for Ymatou {
    fn declaration(&self) -> &'static Declaration {
        DECLARATION
    }

    fn title(&self) -> &'static str {
        "Ymatou (洋码头)"
    }

    fn examples(&self) -> &'static [&'static str] {
        &[
            "call ymatou ymatou.sku.stock.update --params stock.json",
            "login ymatou --shop my-shop    # stores KAIFANG_YMATOU_TOKEN under that id",
            "explain ymatou \"$URL\" --body \"$(cat body.json)\"",
        ]
    }

    fn credentials(&self) -> &'static Credentials {
        &CREDENTIALS
    }

    fn app(&self, _: &Given) -> Result<App> {
        app().map(App::new)
    }

    fn without_consent(&self) -> Option<&'static str> {
        Some(NO_OAUTH)
    }

    fn adoption(&self) -> Result<Adoption> {
        let grant = Grant::new(TOKEN.optional()?.ok_or_else(|| exit::usage(NO_OAUTH))?);
        Ok(Adoption::Given(App::new(app()?), grant))
    }

    fn marketplace(&self) -> Option<Marketplace> {
        Some(Marketplace::new(app))
    }

    fn orders(&self) -> Option<Listing> {
        let listing = Listing::orders::<kaifang::Ymatou>(|reading| {
            reading.start(Orders::of(&reading.client(app()?)?))
        });
        Some(listing.lines("order_items_info"))
    }

    fn envelope(&self) -> Option<&'static Envelope> {
        Some(&ENVELOPE)
    }
}
