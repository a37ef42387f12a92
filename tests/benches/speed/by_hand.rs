//! The baselines: each platform signed with a `BTreeMap`, into a reqwest request.

use std::collections::BTreeMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use hmac::{Hmac, KeyInit, Mac};
use jiff::Timestamp;
use jiff::tz::Offset;
use md5::{Digest, Md5};
use reqwest::header::{CONTENT_TYPE, HeaderValue};
use reqwest::{Method, Request, Url};
use serde::Serialize;
use sha2::Sha256;

pub const KEY: &str = "12345678";
pub const SECRET: &str = "7c1e94b06fd35a287c1e94b06fd35a28";
pub const TOKEN: &str = "6100e23657fb0b2d0c78568e55a3031134be9a3a5d4b3a365753805";

pub type Params = BTreeMap<&'static str, String>;

pub fn local(time: Timestamp) -> String {
    Offset::constant(8)
        .to_datetime(time)
        .strftime("%Y-%m-%d %H:%M:%S")
        .to_string()
}

pub fn iso(time: Timestamp) -> String {
    time.display_with_offset(Offset::constant(8)).to_string()
}

fn hmac_sha256(text: &str) -> [u8; 32] {
    let mac = Hmac::<Sha256>::new_from_slice(SECRET.as_bytes()).unwrap();
    mac.chain_update(text).finalize().into_bytes().into()
}

fn joined(params: &Params) -> String {
    let mut text = String::with_capacity(512);
    for (name, value) in params {
        text.extend([name, "=", value, "&"]);
    }
    text.pop();
    text
}

fn get(mut url: Url, params: &Params) -> Request {
    url.query_pairs_mut().extend_pairs(params);
    Request::new(Method::GET, url)
}

pub fn top(
    url: Url,
    method: &str,
    mut params: Params,
    sign_method: &str,
    now: Timestamp,
) -> Request {
    params.insert("method", method.into());
    params.insert("app_key", KEY.into());
    params.insert("session", TOKEN.into());
    params.insert("timestamp", local(now));
    params.insert("format", "json".into());
    params.insert("v", "2.0".into());
    params.insert("sign_method", sign_method.into());
    let mut text = String::with_capacity(512);
    for (name, value) in &params {
        text.extend([name, value.as_str()]);
    }
    let sign = match sign_method {
        "md5" => hex::encode_upper(
            Md5::new_with_prefix(SECRET)
                .chain_update(text)
                .chain_update(SECRET)
                .finalize(),
        ),
        _ => hex::encode_upper(hmac_sha256(&text)),
    };
    params.insert("sign", sign);
    get(url, &params)
}

pub fn kuaishou(url: Url, method: &str, param: &impl Serialize, now: Timestamp) -> Request {
    let mut params = Params::new();
    params.insert("method", method.into());
    params.insert("appkey", KEY.into());
    params.insert("access_token", TOKEN.into());
    params.insert("timestamp", now.as_millisecond().to_string());
    params.insert("version", "1".into());
    params.insert("signMethod", "HMAC_SHA256".into());
    params.insert("param", serde_json::to_string(param).unwrap());
    let sign = hmac_sha256(&(joined(&params) + "&signSecret=" + SECRET));
    params.insert("sign", BASE64_STANDARD.encode(sign));
    get(url, &params)
}

pub fn zhangzhongyun(url: Url, mut params: Params) -> Request {
    params.insert("key", KEY.into());
    let sign = Md5::new_with_prefix(SECRET)
        .chain_update(joined(&params))
        .finalize();
    params.insert("sign", hex::encode(sign));
    get(url, &params)
}

pub fn ymatou(mut url: Url, method: &str, content: &impl Serialize, now: Timestamp) -> Request {
    let mut params = Params::new();
    params.insert("app_id", KEY.into());
    params.insert("method", method.into());
    params.insert("auth_code", TOKEN.into());
    params.insert("timestamp", local(now));
    params.insert("sign_method", "MD5".into());
    params.insert(
        "nonce_str",
        std::iter::repeat_with(fastrand::alphanumeric)
            .take(32)
            .collect(),
    );
    params.insert("biz_content", serde_json::to_string(content).unwrap());
    let sign = Md5::digest(joined(&params) + "&app_secret=" + SECRET);
    params.insert("sign", hex::encode_upper(sign));

    url.query_pairs_mut().extend_pairs(
        ["app_id", "method"]
            .into_iter()
            .filter_map(|name| params.remove_entry(name)),
    );
    let mut request = Request::new(Method::POST, url);
    request
        .headers_mut()
        .insert(CONTENT_TYPE, HeaderValue::from_static("application/json"));
    *request.body_mut() = Some(serde_json::to_vec(&params).unwrap().into());
    request
}
