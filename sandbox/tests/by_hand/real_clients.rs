//! Requests recorded from the official Java SDK, and from Python and Node clients.
//!
//! They were made with other credentials. Each is replayed byte for byte, but for the key, the
//! session and the signature, which is made afresh from the recorded text that was signed.

use hmac::{Hmac, KeyInit, Mac};
use kaifang::Timestamp;
use kaifang_sandbox::credentials::{TOP_KEY, TOP_SECRET, TOP_TOKEN};
use md5::{Digest, Md5};
use reqwest::Method;
use serde::Deserialize;
use serde_json::Value;
use sha2::Sha256;

use crate::caller::{Caller, text};

#[derive(Deserialize)]
struct Cases {
    layouts: Vec<Layout>,
}

#[derive(Deserialize)]
struct Layout {
    name: String,
    secret: String,
    now: Timestamp,
    input: Input,
    signed_text: String,
    sign: String,
    valid: bool,
}

#[derive(Deserialize)]
struct Input {
    target: String,
    headers: Value,
    body: String,
}

fn layouts() -> Vec<Layout> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/cases/top_erp.json");
    let cases: Cases = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    assert_eq!(cases.layouts.len(), 11);
    cases.layouts
}

fn sign(text: &str, secret: &str) -> String {
    fn keyed<M: Mac + KeyInit>(text: &str, secret: &str) -> String {
        let mac = M::new_from_slice(secret.as_bytes()).unwrap();
        hex::encode_upper(mac.chain_update(text).finalize().into_bytes())
    }
    if text.contains("sign_methodmd5") {
        hex::encode_upper(Md5::digest(format!("{secret}{text}{secret}")))
    } else if text.contains("sign_methodhmac-sha256") {
        keyed::<Hmac<Sha256>>(text, secret)
    } else {
        keyed::<Hmac<Md5>>(text, secret)
    }
}

fn with_our_credentials(recorded: &str) -> String {
    recorded
        .replace("12345678", TOP_KEY)
        .replace("test", TOP_TOKEN)
}

/// Sends a layout signed with `secret` to a gateway whose clock is `late` seconds past its time.
async fn replay(caller: &Caller, layout: &Layout, secret: &str, late: i64) -> String {
    let mut sent =
        [&layout.input.target, &layout.input.body].map(|part| with_our_credentials(part));
    // A request that was changed after signing carries the signature of another case.
    for signed in layouts() {
        assert_eq!(
            sign(&signed.signed_text, &signed.secret),
            signed.sign,
            "{}",
            signed.name
        );
        let ours = sign(&with_our_credentials(&signed.signed_text), secret);
        sent = sent.map(|part| part.replace(&signed.sign, &ours));
    }
    let [target, body] = sent;
    let (path, query) = target.split_once('?').unwrap_or((&target, ""));
    let skew = (layout.now.unix_millis() - Timestamp::now().unix_millis()) / 1000;
    caller.sandbox.skew_clock(skew + late);
    let content_type = layout.input.headers["Content-Type"].as_str().unwrap();
    let request = caller.request(Method::POST, path, query);
    text(request.header("content-type", content_type).body(body)).await
}

#[tokio::test]
async fn every_recorded_layout_is_taken_unless_it_was_changed_after_signing() {
    let caller = Caller::start().await;
    for layout in layouts() {
        let reply = replay(&caller, &layout, TOP_SECRET, 0).await;
        let received = &caller.sandbox.take_received()[0];
        let expected = (layout.valid, (!layout.valid).then_some("25"));
        assert_eq!(
            (received.took_effect(), received.refusal()),
            expected,
            "{}: {reply}",
            layout.name
        );
        assert!(
            reply.starts_with('{'),
            "{} asked for JSON: {reply}",
            layout.name
        );
        if received.method() == "taobao.picture.upload" {
            assert_eq!(
                received.file("img").unwrap().bytes(),
                b"GIF89a-not-a-real-picture"
            );
        }
    }
}

#[tokio::test]
async fn every_layout_is_held_to_the_secret_and_to_the_ten_minutes() {
    let caller = Caller::start().await;
    for layout in layouts().iter().filter(|layout| layout.valid) {
        for (secret, late, refusal) in [
            ("another secret", 0, Some("25")),
            (TOP_SECRET, 720, Some("31")),
            (TOP_SECRET, -720, Some("31")),
            (TOP_SECRET, 480, None),
        ] {
            replay(&caller, layout, secret, late).await;
            let received = &caller.sandbox.take_received()[0];
            assert_eq!(
                received.refusal(),
                refusal,
                "{}, {late} s late",
                layout.name
            );
        }
    }
}
