//! A client for each platform, and a signed request read back as a gateway would read it.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use kaifang::{
    Client, Error, Kuaishou, Platform, Request, SignedRequest, Timestamp, Top, Ymatou,
    Zhangzhongyun,
};

/// 2016-01-01 12:00:00 in GMT+8.
pub fn noon() -> Timestamp {
    Timestamp::from_unix_millis(1_451_620_800_000).unwrap()
}

/// A platform that the tests can sign for.
pub trait Gateway: Platform + Sized {
    fn new() -> Self;

    /// The business parameters: the JSON text, or `name=value` lines in the order sent.
    fn business(signed: &SignedRequest) -> String;

    fn app() -> Client<Self> {
        // Each new pool would load the system's certificates again.
        static HTTP: LazyLock<reqwest::Client> = LazyLock::new(reqwest::Client::new);
        Client::builder(Self::new())
            .http_client(HTTP.clone())
            .build()
            .unwrap()
    }

    fn shop() -> Client<Self> {
        Self::app().with_token("test")
    }
}

impl Gateway for Top {
    fn new() -> Self {
        Self::new("12345678", "helloworld")
    }

    fn business(signed: &SignedRequest) -> String {
        let system = "app_key format method session sign sign_method simplify timestamp v";
        lines(signed, system)
    }
}

impl Gateway for Zhangzhongyun {
    fn new() -> Self {
        Self::new("key", "secret")
    }

    fn business(signed: &SignedRequest) -> String {
        lines(signed, "key sign")
    }
}

impl Gateway for Kuaishou {
    fn new() -> Self {
        Self::new("ks123", "secret")
    }

    fn business(signed: &SignedRequest) -> String {
        pairs(signed).remove("param").unwrap()
    }
}

impl Gateway for Ymatou {
    fn new() -> Self {
        Self::new("app", "secret")
    }

    fn business(signed: &SignedRequest) -> String {
        let body: serde_json::Value = serde_json::from_slice(signed.body()).unwrap();
        body["biz_content"].as_str().unwrap_or_default().to_owned()
    }
}

pub fn sign<R: Request<Platform: Gateway>>(request: &R) -> Result<SignedRequest, Error> {
    R::Platform::shop().sign(request, noon())
}

/// The request's business parameters as they are sent.
pub fn sent<R: Request<Platform: Gateway>>(request: &R) -> String {
    R::Platform::business(&sign(request).unwrap())
}

/// The parameters in the query, and in the body if that is a form.
pub fn pairs(signed: &SignedRequest) -> BTreeMap<String, String> {
    in_order(signed).into_iter().collect()
}

fn in_order(signed: &SignedRequest) -> Vec<(String, String)> {
    let query = signed.uri().query().unwrap_or_default().as_bytes();
    let is_form = content_type(signed).starts_with("application/x-www-form-urlencoded");
    let form: &[u8] = if is_form { signed.body() } else { &[] };
    let parse = |text| form_urlencoded::parse(text).into_owned();
    parse(query).chain(parse(form)).collect()
}

pub fn content_type(signed: &SignedRequest) -> &str {
    let header = signed.headers().get("content-type");
    header.map_or("", |value| value.to_str().unwrap())
}

fn lines(signed: &SignedRequest, system: &str) -> String {
    let lines: Vec<String> = in_order(signed)
        .into_iter()
        .filter(|(name, _)| !system.split(' ').any(|own| own == name))
        .map(|(name, value)| format!("{name}={value}"))
        .collect();
    lines.join("\n")
}
