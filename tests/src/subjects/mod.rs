//! The platforms under test. One that is listed here is held to every shared behaviour.

mod douyin;
mod jd;
mod kuaishou;
mod pinduoduo;
mod qimen;
mod top;
mod wechat;
mod ymatou;
mod zhangzhongyun;

use std::ops::Range;
use std::pin::Pin;

use kaifang::{Client, Error, ErrorKind, Platform, Timestamp};
use kaifang_apis::orders::{OrderSource, Orders};
use kaifang_sandbox::Gateway;

/// Every platform of the sandbox.
pub const SUBJECTS: &[Subject] = &[
    top::SUBJECT,
    kuaishou::SUBJECT,
    zhangzhongyun::SUBJECT,
    ymatou::SUBJECT,
    douyin::SUBJECT,
    pinduoduo::SUBJECT,
    jd::SUBJECT,
    qimen::SUBJECT,
    qimen::CLOUD,
    wechat::SUBJECT,
];

/// The gateway of each of the [`SUBJECTS`].
pub const GATEWAYS: [Gateway; SUBJECTS.len()] = {
    let mut gateways = [Gateway::Custom; SUBJECTS.len()];
    let mut index = 0;
    while index < gateways.len() {
        gateways[index] = SUBJECTS[index].gateway;
        index += 1;
    }
    gateways
};

type Ids = Pin<Box<dyn Future<Output = Result<Vec<u64>, Error>>>>;
type ReadOrders = fn(url: &str, Range<Timestamp>) -> Ids;

/// What the shared tests need to know of a platform. The bodies come from its documents.
#[derive(Debug)]
pub struct Subject {
    /// Its gateway in the sandbox.
    pub gateway: Gateway,
    /// The sandbox's app, signing with this secret.
    pub app: fn(secret: &str) -> Box<dyn Platform>,
    /// The sandbox's secrets. The first signs, and the last serves OAuth.
    pub secrets: &'static [&'static str],
    /// The sandbox's fixed token, if calls carry one.
    pub token: Option<&'static str>,
    /// What makes a method of its form from a word.
    pub method_prefix: &'static str,
    /// A method that the sandbox runs any number of times, with its parameters as JSON.
    pub served: (&'static str, &'static str),
    /// What a wrong signature is reported as.
    pub wrong_signature: ErrorKind,
    /// Whether it refuses a call that was signed hours ago.
    pub checks_the_time: bool,
    /// A code under which it refuses a bad parameter.
    pub refusal_code: &'static str,
    /// A success whose payload is `{"total":1}`.
    pub success: &'static str,
    /// Whether its documents make this other body a success too.
    pub also_succeeds: fn(body: &str) -> bool,
    /// Bodies by which it says that a call did not run. None states a wait.
    pub refusals: &'static [&'static str],
    /// Bodies by which it says that it failed, perhaps half way.
    pub failures: &'static [&'static str],
    /// Reads the ids of the orders in a range from the sandbox at `url`, if it has orders.
    pub orders: Option<ReadOrders>,
}

impl Subject {
    /// The subject that has this gateway.
    ///
    /// # Panics
    /// If it is not listed.
    pub fn of(gateway: Gateway) -> &'static Self {
        let found = SUBJECTS.iter().find(|subject| subject.gateway == gateway);
        found.expect("every gateway is listed")
    }

    /// Whether its shops' tokens come from a seller's consent.
    pub fn has_oauth(&self) -> bool {
        let app = (self.app)(self.secrets[0]);
        app.oauth().is_some_and(|oauth| !oauth.is_sellers_own())
    }
}

fn ids_in<P: OrderSource>(
    (app, token): (P, &str),
    url: &str,
    range: Range<Timestamp>,
    id: fn(&P::Order) -> Option<u64>,
) -> Ids {
    let shop = Client::builder(app).base_url(url).build();
    let shop = shop.map(|app| app.with_token(token));
    Box::pin(async move {
        let mut orders = Orders::of(&shop?).between(range.start, range.end)?;
        let mut ids = Vec::new();
        while let Some(order) = orders.next().await {
            ids.extend(id(&order?));
        }
        Ok(ids)
    })
}
