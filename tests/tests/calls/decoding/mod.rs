//! How replies are read into a user's own types, and nested requests spelled: nothing here is sent.

mod flattened;
mod growth;
mod misfits;
mod recorded;
mod spelling;
mod times;

use std::sync::LazyLock;

use kaifang::{Client, Endpoint, Error, Kuaishou, Platform, Top};
use serde::de::DeserializeOwned;

fn client<P: Platform>(platform: P) -> Client<P> {
    let builder = Client::builder(platform).base_url("http://127.0.0.1");
    builder.build().unwrap().with_token("test")
}

static TOP: LazyLock<Client<Top>> = LazyLock::new(|| client(Top::new("key", "secret")));
static KUAISHOU: LazyLock<Client<Kuaishou>> =
    LazyLock::new(|| client(Kuaishou::new("ks123", "secret")));

fn from_top<T: DeserializeOwned + Send>(body: &str) -> Result<T, Error> {
    TOP.open(&Endpoint::new("taobao.a"), &http::Response::new(body))
}

fn from_kuaishou<T: DeserializeOwned + Send>(data: &str) -> Result<T, Error> {
    let body = format!(r#"{{"result":1,"data":{data}}}"#);
    KUAISHOU.open(&Endpoint::new("open.a"), &http::Response::new(body))
}
