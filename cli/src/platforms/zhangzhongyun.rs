//! Zhangzhongyun (掌中云).

use anyhow::Result;
use kaifang::platform::{Declaration, Declared};
use kaifang_apis::orders::Orders;
use kaifang_sandbox::credentials as sandbox;

use super::profile::{
    App, Credentials, Flag, ForOrders, Given, Listing, Profile, Takes, Token, Variable,
};
use crate::generator::{Envelope, UNUSED};

pub struct Zhangzhongyun;

const DECLARATION: &Declaration = kaifang::Zhangzhongyun::DECLARATION;

const CREDENTIALS: Credentials = Credentials::new(
    Variable::key("KAIFANG_ZHANGZHONGYUN_KEY", sandbox::ZHANGZHONGYUN_KEY),
    Variable::secret(
        "KAIFANG_ZHANGZHONGYUN_SECRET",
        sandbox::ZHANGZHONGYUN_SECRET,
    ),
    Token::None,
);

const CHANNEL: Flag = Flag::new::<ForOrders>(
    "channel",
    Takes::ShopNumber("ID"),
    "the channel, which a VIP account must name",
);

const ENVELOPE: Envelope = Envelope {
    counts_in_fen: true,
    ..Envelope::new(
        DECLARATION,
        |reply| reply.names().any(|name| name == "data") && reply.has_only(&["data", "message"]),
        |saved| saved.open(kaifang::Zhangzhongyun::new(UNUSED, UNUSED)),
    )
};

fn app() -> Result<kaifang::Zhangzhongyun> {
    let (key, secret) = CREDENTIALS.pair()?;
    Ok(kaifang::Zhangzhongyun::new(key, secret))
}

impl Profile for Zhangzhongyun {
    fn declaration(&self) -> &'static Declaration {
        DECLARATION
    }

    fn title(&self) -> &'static str {
        "Zhangzhongyun (掌中云), whose methods are named by their paths"
    }

    fn examples(&self) -> &'static [&'static str] {
        &[
            "call zhangzhongyun /partners/channel/orders/list status=1 --dry-run",
            "orders zhangzhongyun --channel 1024 --from 2026年11月1日 --to 2026年12月1日",
        ]
    }

    fn credentials(&self) -> &'static Credentials {
        &CREDENTIALS
    }

    fn own_flags(&self) -> &'static [Flag] {
        &[CHANNEL]
    }

    fn app(&self, _: &Given) -> Result<App> {
        app().map(App::new)
    }

    fn harmless_read(&self) -> Option<&'static str> {
        Some("/partners/channel/orders/list")
    }

    fn orders(&self) -> Option<Listing> {
        Some(Listing::orders::<kaifang::Zhangzhongyun>(|reading| {
            let orders = Orders::of(&reading.client(app()?)?);
            reading.start(match reading.given.get(&CHANNEL) {
                Some(channel) => orders.channel_id(channel.parse()?),
                None => orders,
            })
        }))
    }

    fn envelope(&self) -> Option<&'static Envelope> {
        Some(&ENVELOPE)
    }
}
