//! One client type for all four platforms, so that a test can be a loop over them.

use std::time::Duration;

use kaifang::oauth::OAuth;
use kaifang::platform::{Attempt, Encoding, HttpRequest, Payload, Reply, Secret};
use kaifang::{
    Auth, Call, Client, ClientBuilder, Endpoint, Error, Kuaishou, Platform, Top, Value, Ymatou,
    Zhangzhongyun,
};
use kaifang_sandbox::{Gateway, credentials as fixed};

/// Every gateway of the sandbox.
pub const GATEWAYS: [Gateway; 4] = [
    Gateway::Top,
    Gateway::Kuaishou,
    Gateway::Zhangzhongyun,
    Gateway::Ymatou,
];

/// Any platform, with the sandbox's credentials.
pub struct Any(Box<dyn Platform>);

impl Any {
    /// A client's settings for the sandbox at `url`, with waits short enough for tests.
    pub fn builder(gateway: Gateway, url: &str) -> ClientBuilder<Self> {
        let platform: Box<dyn Platform> = match gateway {
            Gateway::Top => Box::new(Top::new(fixed::TOP_KEY, fixed::TOP_SECRET)),
            Gateway::Kuaishou => Box::new(
                Kuaishou::new(fixed::KUAISHOU_KEY, fixed::KUAISHOU_SECRET)
                    .app_secret(fixed::KUAISHOU_APP_SECRET),
            ),
            Gateway::Zhangzhongyun => Box::new(Zhangzhongyun::new(
                fixed::ZHANGZHONGYUN_KEY,
                fixed::ZHANGZHONGYUN_SECRET,
            )),
            _ => Box::new(Ymatou::new(fixed::YMATOU_KEY, fixed::YMATOU_SECRET)),
        };
        let builder = Client::builder(Self(platform)).base_url(url);
        builder.backoff(Duration::from_millis(2), Duration::from_millis(20))
    }

    /// The sandbox's fixed token for this gateway. Zhangzhongyun's client never sends it.
    pub fn token(gateway: Gateway) -> &'static str {
        match gateway {
            Gateway::Top => fixed::TOP_TOKEN,
            Gateway::Kuaishou => fixed::KUAISHOU_TOKEN,
            _ => fixed::YMATOU_TOKEN,
        }
    }

    /// Asks Kuaishou which seller the client's token speaks for.
    pub fn seller(shop: &Client<Self>) -> Call<Value> {
        shop.untyped(Endpoint::new("open.user.seller.get").idempotent())
            .call()
    }

    /// A method of this gateway's form that the sandbox does not know, for a test to script.
    pub fn method(gateway: Gateway, name: &str) -> String {
        match gateway {
            Gateway::Top => format!("taobao.test.{name}"),
            Gateway::Kuaishou => format!("open.test.{name}"),
            Gateway::Zhangzhongyun => format!("/partners/test/{name}"),
            _ => format!("ymatou.test.{name}"),
        }
    }
}

impl Platform for Any {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn gateway(&self) -> &str {
        self.0.gateway()
    }

    fn app_key(&self) -> &str {
        self.0.app_key()
    }

    fn secrets(&self) -> Vec<&Secret> {
        self.0.secrets()
    }

    fn encoding(&self) -> Encoding {
        self.0.encoding()
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        self.0.sign(attempt)
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        self.0.open(reply)
    }

    fn auth(&self) -> Auth {
        self.0.auth()
    }

    fn daily_budget(&self) -> Option<u32> {
        self.0.daily_budget()
    }

    fn oauth(&self) -> Option<&dyn OAuth> {
        self.0.oauth()
    }
}

impl std::fmt::Debug for Any {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}
