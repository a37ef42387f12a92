//! What the targets share: a client for each platform, and a type that uses every tolerance.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use kaifang::{
    Client, Decimal, Endpoint, Error, Fen, JsonText, Kuaishou, Platform, RawJson, Timestamp, Top,
    Value, Ymatou, Zhangzhongyun, top,
};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// Its names are one letter long, so that the fuzzer finds them.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Everything {
    pub a: Vec<Everything>,
    pub b: Option<bool>,
    pub c: Option<Choice>,
    pub d: Option<Decimal>,
    pub e: Option<Box<Everything>>,
    pub f: Option<f32>,
    pub i: Fen,
    pub j: Option<JsonText<Box<Everything>>>,
    pub l: Vec<Vec<Option<u64>>>,
    pub m: BTreeMap<i8, Everything>,
    pub p: Option<(char, u128)>,
    pub r: Option<RawJson>,
    pub s: String,
    pub t: Option<Timestamp>,
    pub w: Option<Wrapper>,
    pub x: Option<Box<Flattened>>,
}

#[derive(Deserialize)]
pub enum Choice {
    A,
    B(Timestamp),
    C(u8, u8),
    D { a: Vec<Choice> },
}

#[derive(Deserialize)]
pub struct Wrapper {
    pub w: Vec<Wrapper>,
}

#[derive(Deserialize)]
pub struct Flattened {
    #[serde(flatten)]
    pub rest: Everything,
}

fn client<P: Platform>(platform: P) -> Client<P> {
    Client::builder(platform)
        .build()
        .expect("the credentials are well formed")
}

fn open<T: DeserializeOwned + Send>(
    client: &Client<impl Platform>,
    body: &[u8],
) -> Result<T, Error> {
    client.open(&Endpoint::new("a.b"), &http::Response::new(body))
}

/// Reads `body` as a reply from TOP, in whichever of the three forms it is.
pub fn open_top<T: DeserializeOwned + Send>(body: &[u8]) -> Result<T, Error> {
    static TOP: LazyLock<Client<Top>> =
        LazyLock::new(|| client(Top::new("key", "secret").format(top::Format::SimplifiedJson)));
    open(&TOP, body)
}

/// Reads `body` as a reply from Kuaishou, whose members are in camelCase.
pub fn open_kuaishou<T: DeserializeOwned + Send>(body: &[u8]) -> Result<T, Error> {
    static KUAISHOU: LazyLock<Client<Kuaishou>> =
        LazyLock::new(|| client(Kuaishou::new("key", "secret")));
    open(&KUAISHOU, body)
}

/// Reads `body` as a reply from each platform. It may be refused, but must not panic or hang.
pub fn open_everywhere(body: &[u8]) {
    static OTHERS: LazyLock<(Client<Zhangzhongyun>, Client<Ymatou>)> = LazyLock::new(|| {
        (
            client(Zhangzhongyun::new("key", "secret")),
            client(Ymatou::new("key", "secret")),
        )
    });
    _ = open_top::<Everything>(body);
    _ = open_kuaishou::<Everything>(body);
    _ = open::<Everything>(&OTHERS.0, body);
    _ = open::<Everything>(&OTHERS.1, body);
}

/// Reads JSON with the reply decoder, outside any envelope.
pub fn decode<T: DeserializeOwned>(json: &str) -> Option<T> {
    serde_json::from_value(Value::from(json))
        .ok()
        .map(JsonText::into_inner)
}

/// The JSON text that Ymatou is sent for one parameter, `p`.
pub fn send_json(value: &impl Serialize) -> String {
    static SHOP: LazyLock<Client<Ymatou>> =
        LazyLock::new(|| client(Ymatou::new("key", "secret")).with_token("token"));
    let request = SHOP.untyped("a.b").param("p", value);
    let signed = request
        .sign(Timestamp::UNIX_EPOCH)
        .expect("any JSON can be sent");
    let body: Value = serde_json::from_slice(signed.body()).expect("the body is JSON");
    body["biz_content"].as_str().unwrap_or_default().to_owned()
}

/// The text that TOP is sent for one parameter, which is empty if that is left out.
pub fn send_flat(value: &impl Serialize) -> Result<String, Error> {
    static APP: LazyLock<Client<Top>> = LazyLock::new(|| client(Top::new("key", "secret")));
    let signed = APP
        .untyped("a.b")
        .param("p", value)
        .sign(Timestamp::UNIX_EPOCH)?;
    Ok(form_urlencoded::parse(signed.body())
        .map(|(_, text)| text)
        .collect())
}
