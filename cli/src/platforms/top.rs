//! The Taobao Open Platform (淘宝开放平台, TOP).

use anyhow::Result;
use kaifang::platform::{Declaration, Declared};
use kaifang::top::Format;
use kaifang_apis::orders::{By, Orders, OrdersBuilder, Refunds};
use kaifang_sandbox::{credentials as sandbox, seed};

use super::profile::{
    App, Credentials, Flag, ForCall, Given, Listing, Marketplace, Profile, Takes, Token, Variable,
};
use crate::generator::{Catalogue, Envelope, UNUSED};

pub struct Top;

const DECLARATION: &Declaration = kaifang::Top::DECLARATION;

const CREDENTIALS: Credentials = Credentials::new(
    Variable::key("KAIFANG_TOP_KEY", sandbox::TOP_KEY),
    Variable::secret("KAIFANG_TOP_SECRET", sandbox::TOP_SECRET),
    Token::of(
        DECLARATION,
        Variable::token("KAIFANG_TOP_TOKEN", sandbox::TOP_TOKEN),
    ),
);

const FORMAT: Flag = Flag::new::<ForCall>(
    "format",
    Takes::OneOf(&["json", "simplified|simplify", "xml"]),
    "the form of reply to ask for; the output is JSON in any case [default: json]",
);

const ENVELOPE: Envelope = Envelope {
    open_bare: Some(|saved| {
        saved.open(kaifang::Top::new(UNUSED, UNUSED).format(Format::SimplifiedJson))
    }),
    has_xml: true,
    in_payload: &["request_id"],
    wraps_lists: true,
    ..Envelope::new(
        DECLARATION,
        |reply| reply.names().any(|name| name.ends_with("_response")),
        |saved| saved.open(kaifang::Top::new(UNUSED, UNUSED)),
    )
};

const CATALOGUE: Catalogue = Catalogue {
    declaration: DECLARATION,
    // The descriptions' form is TOP's own, and its methods have dozens of prefixes.
    claims: |_, _| true,
    collection: Some("https://github.com/bububa/opentaobao"),
    prefix: "taobao.",
    has_vague_numbers: false,
    xml: None,
};

fn app() -> Result<kaifang::Top> {
    let (key, secret) = CREDENTIALS.pair()?;
    Ok(kaifang::Top::new(key, secret))
}

fn with_fields<T>(
    list: OrdersBuilder<kaifang::Top, T>,
    given: &Given,
) -> OrdersBuilder<kaifang::Top, T> {
    match given.list(&Flag::FIELDS) {
        [] => list,
        fields => list.fields(fields),
    }
}

impl Profile for Top {
    fn declaration(&self) -> &'static Declaration {
        DECLARATION
    }

    fn title(&self) -> &'static str {
        "Taobao Open Platform (淘宝开放平台)"
    }

    fn examples(&self) -> &'static [&'static str] {
        &[
            "call top taobao.item.seller.get fields=title,price num_iid=11223344 --idempotent",
            "call top taobao.picture.upload picture_category_id=0 image_input_title=a.png img@a.png",
            "orders top --from 2026-11-20 --to 2026-11-21 --by changed --out orders.jsonl",
            "orders top --from yesterday --to today --by created --out orders.xlsx",
            "refunds top --from 7d --out refunds.csv",
            "ship top 7104300007405429233 --carrier 顺丰 --number SF1234567890123",
            "shops top",
            "explain top 'https://gw.api.taobao.com/router/rest?method=...&sign=...'",
            "generate taobao.traderates.get --out src/bindings",
        ]
    }

    fn credentials(&self) -> &'static Credentials {
        &CREDENTIALS
    }

    fn own_flags(&self) -> &'static [Flag] {
        &[FORMAT, Flag::FIELDS]
    }

    fn app(&self, given: &Given) -> Result<App> {
        let format = match given.get(&FORMAT) {
            Some("simplified") => Format::SimplifiedJson,
            Some("xml") => Format::Xml,
            _ => Format::Json,
        };
        Ok(App::signing_as(app()?.format(format), given))
    }

    fn marketplace(&self) -> Option<Marketplace> {
        Some(Marketplace::new(app))
    }

    fn orders(&self) -> Option<Listing> {
        let listing = Listing::orders::<kaifang::Top>(|reading| {
            let orders = Orders::of(&reading.client(app()?)?);
            reading.start(with_fields(orders, reading.given))
        });
        Some(listing.lines("orders").unasked(|by| match by {
            By::Created => &["tid", "created"],
            _ => &["tid", "modified"],
        }))
    }

    fn refunds(&self) -> Option<Listing> {
        let listing = Listing::refunds::<kaifang::Top>(|reading| {
            let refunds = Refunds::of(&reading.client(app()?)?);
            reading.start(with_fields(refunds, reading.given))
        });
        Some(listing.unasked(|_| &["refund_id", "modified"]))
    }

    fn envelope(&self) -> Option<&'static Envelope> {
        Some(&ENVELOPE)
    }

    fn catalogue(&self) -> Option<&'static Catalogue> {
        Some(&CATALOGUE)
    }

    fn first_try(&self) -> Option<String> {
        let item = seed::ITEM;
        Some(format!(
            "call top taobao.item.seller.get fields=title,price,num num_iid={item}"
        ))
    }
}
