//! WeChat Shop (微信小店).

use anyhow::Result;
use kaifang::platform::{Declaration, Declared};
use kaifang_apis::orders::{Orders, Refunds};
use kaifang_sandbox::{credentials as sandbox, seed};

use super::profile::{
    Adoption, App, Credentials, Given, Listing, Marketplace, Profile, Token, Variable,
};
use crate::generator::{Envelope, UNUSED};

pub struct Wechat;

const DECLARATION: &Declaration = kaifang::Wechat::DECLARATION;

const CREDENTIALS: Credentials = Credentials::new(
    Variable::new(
        "KAIFANG_WECHAT_KEY",
        "the shop's app id, which starts with wx",
        sandbox::WECHAT_KEY,
    ),
    Variable::secret("KAIFANG_WECHAT_SECRET", sandbox::WECHAT_SECRET),
    Token::Own(Variable::token(
        "KAIFANG_WECHAT_TOKEN",
        sandbox::WECHAT_TOKEN,
    )),
);

const ENVELOPE: Envelope = Envelope {
    counts_in_fen: true,
    in_payload: &["errcode", "errmsg"],
    ..Envelope::new(
        DECLARATION,
        |reply| reply.has_number("errcode"),
        |saved| saved.open(kaifang::Wechat::new(UNUSED, UNUSED)),
    )
};

fn app() -> Result<kaifang::Wechat> {
    let (app_id, secret) = CREDENTIALS.pair()?;
    Ok(kaifang::Wechat::new(app_id, secret))
}

impl Profile for Wechat {
    fn declaration(&self) -> &'static Declaration {
        DECLARATION
    }

    fn title(&self) -> &'static str {
        "WeChat Shop (微信小店), whose methods are named by their paths"
    }

    fn examples(&self) -> &'static [&'static str] {
        &[
            "call wechat /channels/ec/order/get order_id=3700000000000000001",
            "orders wechat --from 24h --out orders.jsonl",
        ]
    }

    fn credentials(&self) -> &'static Credentials {
        &CREDENTIALS
    }

    fn app(&self, _: &Given) -> Result<App> {
        app().map(App::new)
    }

    fn without_consent(&self) -> Option<&'static str> {
        Some("wechat needs no login: the shop's app id and secret get its token")
    }

    fn adoption(&self) -> Result<Adoption> {
        Ok(Adoption::Issued(App::new(app()?)))
    }

    fn marketplace(&self) -> Option<Marketplace> {
        Some(Marketplace::new(app))
    }

    fn orders(&self) -> Option<Listing> {
        let orders = Listing::orders::<kaifang::Wechat>(|reading| {
            reading.start(Orders::of(&reading.client(app()?)?))
        });
        Some(orders.lines("order_detail.product_infos"))
    }

    fn refunds(&self) -> Option<Listing> {
        Some(Listing::refunds::<kaifang::Wechat>(|reading| {
            reading.start(Refunds::of(&reading.client(app()?)?))
        }))
    }

    fn envelope(&self) -> Option<&'static Envelope> {
        Some(&ENVELOPE)
    }

    fn first_try(&self) -> Option<String> {
        Some(format!(
            "call wechat /channels/ec/order/get order_id={}",
            seed::ORDER
        ))
    }
}
