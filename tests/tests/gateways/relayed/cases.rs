//! The official Java SDK's vectors, and calls that are signed here as it would.

use std::collections::BTreeMap;

use hmac::{Hmac, KeyInit, Mac};
use http::Request;
use kaifang::top::spi::{Call, Receiver};
use kaifang::{Error, RawJson, Timestamp};
use md5::{Digest, Md5};
use serde::Deserialize;
use sha2::Sha256;

pub const KEY: &str = "12345678";
pub const SECRET: &str = "helloworld";
pub const STAMP: &str = "2026-12-23 10:00:00";

#[derive(Deserialize)]
pub struct Case {
    pub name: String,
    pub now: Timestamp,
    pub input: Input,
    pub signed_text: String,
    pub sign: String,
    pub valid: bool,
    pub params: Option<RawJson>,
}

#[derive(Deserialize)]
pub struct Input {
    pub verb: String,
    pub target: String,
    pub headers: BTreeMap<String, String>,
    pub body: String,
}

#[derive(Deserialize)]
pub struct Cases {
    pub spi: Vec<Case>,
    pub qimen: Vec<Case>,
    pub qimen_cloud: Vec<Case>,
}

pub fn cases() -> Cases {
    let cases: Cases = serde_json::from_str(include_str!("../../../cases/top_erp.json")).unwrap();
    assert_eq!(
        [&cases.spi, &cases.qimen, &cases.qimen_cloud].map(Vec::len),
        [19, 5, 5]
    );
    cases
}

impl Case {
    pub fn request(&self) -> Request<Vec<u8>> {
        let mut request = Request::builder()
            .method(&*self.input.verb)
            .uri(&self.input.target);
        for (name, value) in &self.input.headers {
            request = request.header(name, value);
        }
        request.body(self.input.body.clone().into()).unwrap()
    }
}

pub fn sign(text: &str, secret: &str) -> String {
    fn keyed<M: Mac + KeyInit>(text: &str, secret: &str) -> String {
        let mac = M::new_from_slice(secret.as_bytes()).unwrap();
        hex::encode_upper(mac.chain_update(text).finalize().into_bytes())
    }
    if text.contains("sign_methodhmac-sha256") {
        keyed::<Hmac<Sha256>>(text, secret)
    } else if text.contains("sign_methodhmac") {
        keyed::<Hmac<Md5>>(text, secret)
    } else {
        hex::encode_upper(Md5::digest(format!("{secret}{text}{secret}")))
    }
}

/// A POST whose `sign` is that of `signed_text`, whatever else it holds.
pub fn post(
    query: &str,
    content_type: &str,
    body: impl Into<Vec<u8>>,
    signed_text: &str,
) -> Request<Vec<u8>> {
    let target = format!(
        "/spi?{}&sign={}",
        query.replace(' ', "+"),
        sign(signed_text, SECRET)
    );
    Request::post(target)
        .header("content-type", content_type)
        .body(body.into())
        .unwrap()
}

pub fn open(request: &Request<Vec<u8>>) -> Result<Call, Error> {
    Receiver::new(KEY, SECRET).open(request, STAMP.parse().unwrap())
}

/// A verified call of `method` with this body.
pub fn xml_call(method: &str, xml: &str) -> Call {
    let query = format!("method={method}&timestamp={STAMP}");
    open(&post(
        &query,
        "text/xml",
        xml,
        &format!("method{method}timestamp{STAMP}{xml}"),
    ))
    .unwrap()
}
