//! A receiver takes no call that it cannot vouch for, and hands on exactly the text that is signed.
//!
//! The input is a content type, a `top-sign-list`, a query and a body, with line feeds between.

#![no_main]

use std::collections::BTreeMap;

use kaifang::top::spi::{Answers, Call, Receiver};
use kaifang::{Error, Value};
use kaifang_fuzz::Everything;
use md5::{Digest, Md5};

const SECRET: &str = "helloworld";
const STAMP: &str = "2026-12-23 10:00:00";

fn sign(text: &[u8]) -> String {
    let digest = Md5::new_with_prefix(SECRET)
        .chain_update(text)
        .chain_update(SECRET);
    digest
        .finalize()
        .iter()
        .map(|byte| format!("{byte:02X}"))
        .collect()
}

/// `None` if HTTP cannot carry the request.
fn open(headers: [&str; 2], query: &str, body: &[u8]) -> Option<Result<Call, Error>> {
    let request = http::Request::post(format!("/?{query}"))
        .header("content-type", headers[0])
        .header("top-sign-list", headers[1])
        .body(body.to_vec());
    Some(Receiver::new("1", SECRET).open(&request.ok()?, STAMP.parse().unwrap()))
}

fn text_of(call: &Call) -> String {
    let pairs: String = call.params().flat_map(<[&str; 2]>::from).collect();
    pairs + call.body()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut parts = input.splitn(4, |byte| *byte == b'\n');
    let [content_type, list, query] =
        [(); 3].map(|()| String::from_utf8_lossy(parts.next().unwrap_or_default()));
    let body = parts.next().unwrap_or_default();

    // Whatever is added to a signed call, it is refused or nothing of the addition comes through.
    let signed = format!("timestamp{STAMP}");
    let stamped = format!(
        "timestamp={}&sign={}&{query}",
        STAMP.replace(' ', "+"),
        sign(signed.as_bytes())
    );
    if let Some(Ok(call)) = open([&content_type, &list], &stamped, body) {
        assert_eq!(text_of(&call), signed);
    }

    // Any pairs and any text, signed by the rules, come through as they are.
    let text = String::from_utf8_lossy(body);
    let mut pairs: BTreeMap<_, _> = form_urlencoded::parse(query.as_bytes()).take(900).collect();
    pairs.retain(|name, _| !matches!(&**name, "" | "sign" | "target_appkey"));
    pairs.insert("timestamp".into(), STAMP.into());
    let signed: String = pairs
        .iter()
        .flat_map(|(name, value)| [&**name, &**value])
        .chain([&*text])
        .collect();
    let query = form_urlencoded::Serializer::new(String::new())
        .extend_pairs(&pairs)
        .append_pair("sign", &sign(signed.as_bytes()))
        .finish();
    if let Some(opened) = open(["text/plain", ""], &query, text.as_bytes()) {
        let call = opened.expect("it is rightly signed");
        assert_eq!(text_of(&call), signed);
        _ = (
            call.decode::<Everything>(),
            call.decode_params::<Everything>(),
        );
        if let Ok(payload) = call.decode::<Value>() {
            _ = Answers::WAREHOUSE.success_with(&payload);
        }
    }

    assert!(
        Answers::WAREHOUSE
            .failure(&list, &text)
            .body()
            .ends_with(b"</message></response>")
    );
});
