//! JD (京东).

use anyhow::Result;
use kaifang::platform::{Declaration, Declared};
use kaifang_apis::jd::refund::{Cancellation, Service};
use kaifang_apis::orders::{Orders, Refunds};
use kaifang_sandbox::credentials as sandbox;

use super::profile::{App, Credentials, Given, Listing, Marketplace, Profile, Token, Variable};
use crate::{
    generator::{Envelope, Outermost, UNUSED},
    output::table::Table,
};

pub struct Jd;

const DECLARATION: &Declaration = kaifang::Jd::DECLARATION;

const CREDENTIALS: Credentials = Credentials::new(
    Variable::key("KAIFANG_JD_KEY", sandbox::JD_KEY),
    Variable::secret("KAIFANG_JD_SECRET", sandbox::JD_SECRET),
    Token::of(
        DECLARATION,
        Variable::token("KAIFANG_JD_TOKEN", sandbox::JD_TOKEN),
    ),
);

const ENVELOPE: Envelope = Envelope {
    is_narrower: true,
    in_payload: &["code"],
    ..Envelope::new(DECLARATION, recognises, |saved| {
        saved.open(kaifang::Jd::new(UNUSED, UNUSED))
    })
};

/// Its failures have TOP's wrapper, with other members.
fn recognises(reply: &Outermost) -> bool {
    let mut wrappers = reply.texts_under("zh_desc");
    wrappers.any(|(name, reason)| name.starts_with("jingdong_") || !reason.is_empty())
}

fn app() -> Result<kaifang::Jd> {
    let (key, secret) = CREDENTIALS.pair()?;
    Ok(kaifang::Jd::new(key, secret))
}

impl Profile for Jd {
    fn declaration(&self) -> &'static Declaration {
        DECLARATION
    }

    fn title(&self) -> &'static str {
        "JD (京东宙斯)"
    }

    fn examples(&self) -> &'static [&'static str] {
        &[
            "call jd jingdong.pop.order.get order_id:=300000000001 optional_fields=orderId,orderState",
            "orders jd --from 2026-11-20 --to 2026-11-21 --by changed --out orders.jsonl",
            "shops jd --renew    # every hour, so that no quiet shop loses its grant",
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
        let orders = Listing::orders::<kaifang::Jd>(|reading| {
            reading.start(Orders::of(&reading.client(app()?)?))
        });
        Some(orders.lines("itemInfoList"))
    }

    /// A row is of either of two lists, so the table has the columns of both.
    fn refunds(&self) -> Option<Listing> {
        let mut refunds = Listing::refunds::<kaifang::Jd>(|reading| {
            reading.start(Refunds::of(&reading.client(app()?)?))
        });
        refunds.table = Table::of::<Cancellation>();
        let mut others = Table::of::<Service>().columns;
        others.retain(|column| !refunds.table.has(&column.name));
        refunds.table.columns.extend(others);
        Some(refunds)
    }

    fn envelope(&self) -> Option<&'static Envelope> {
        Some(&ENVELOPE)
    }
}
