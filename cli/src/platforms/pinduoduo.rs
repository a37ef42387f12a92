//! Pinduoduo (拼多多).

use anyhow::Result;
use kaifang::platform::{Declaration, Declared};
use kaifang_apis::orders::{Orders, Refunds};
use kaifang_sandbox::credentials as sandbox;

use super::profile::{App, Credentials, Given, Listing, Marketplace, Profile, Token, Variable};
use crate::generator::{Envelope, Outermost, UNUSED};

pub struct Pinduoduo;

const DECLARATION: &Declaration = kaifang::Pinduoduo::DECLARATION;

const CREDENTIALS: Credentials = Credentials::new(
    Variable::new(
        "KAIFANG_PINDUODUO_KEY",
        "the app's client_id",
        sandbox::PINDUODUO_KEY,
    ),
    Variable::new(
        "KAIFANG_PINDUODUO_SECRET",
        "the app's client_secret",
        sandbox::PINDUODUO_SECRET,
    ),
    Token::of(
        DECLARATION,
        Variable::token("KAIFANG_PINDUODUO_TOKEN", sandbox::PINDUODUO_TOKEN),
    ),
);

const ENVELOPE: Envelope = Envelope {
    is_narrower: true,
    in_payload: &["request_id"],
    ..Envelope::new(DECLARATION, recognises, |saved| {
        saved.open(kaifang::Pinduoduo::new(UNUSED, UNUSED))
    })
};

/// How the wrappers start that TOP has no method for.
const OWN_WRAPPERS: [&str; 7] = [
    "goods_",
    "mall_",
    "open_decrypt_",
    "order_info_get_",
    "order_list_get_",
    "order_sn_",
    "refund_increment_",
];

/// Its wrappers end as TOP's do, but its request ids are long numbers.
fn recognises(reply: &Outermost) -> bool {
    reply.texts_under("request_id").any(|(name, id)| {
        if !name.ends_with("_response") {
            return name == "response" && !id.is_empty();
        }
        let is_its_id = id.len() >= 17 && id.bytes().all(|byte| byte.is_ascii_digit());
        is_its_id || OWN_WRAPPERS.iter().any(|start| name.starts_with(start))
    })
}

fn app() -> Result<kaifang::Pinduoduo> {
    let (client_id, secret) = CREDENTIALS.pair()?;
    Ok(kaifang::Pinduoduo::new(client_id, secret))
}

impl Profile for Pinduoduo {
    fn declaration(&self) -> &'static Declaration {
        DECLARATION
    }

    fn title(&self) -> &'static str {
        "Pinduoduo (拼多多开放平台)"
    }

    fn examples(&self) -> &'static [&'static str] {
        &[
            "call pinduoduo pdd.order.information.get order_sn=261120-000000000000001 --idempotent",
            "orders pinduoduo --from 2026-11-20 --to 2026-11-21 --by changed --out orders.jsonl",
            "explain pinduoduo https://gw-api.pinduoduo.com/api/router --body \"$(cat body.json)\"",
        ]
    }

    fn credentials(&self) -> &'static Credentials {
        &CREDENTIALS
    }

    fn app(&self, _: &Given) -> Result<App> {
        app().map(App::new)
    }

    fn marketplace(&self) -> Option<Marketplace> {
        Some(Marketplace::new(app))
    }

    fn orders(&self) -> Option<Listing> {
        let orders = Listing::orders::<kaifang::Pinduoduo>(|reading| {
            reading.start(Orders::of(&reading.client(app()?)?))
        });
        Some(orders.lines("item_list"))
    }

    fn refunds(&self) -> Option<Listing> {
        Some(Listing::refunds::<kaifang::Pinduoduo>(|reading| {
            reading.start(Refunds::of(&reading.client(app()?)?))
        }))
    }

    fn envelope(&self) -> Option<&'static Envelope> {
        Some(&ENVELOPE)
    }
}
