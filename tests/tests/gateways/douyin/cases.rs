//! The signatures and replies of `cases/douyin.json`.

use std::collections::BTreeMap;
use std::time::Duration;

use hmac::{Hmac, KeyInit, Mac};
use kaifang::douyin::SignMethod;
use kaifang::{Auth, Client, Douyin, Endpoint, RawJson, Timestamp};
use kaifang_sandbox::credentials::{DEMO_CODE, DOUYIN_TOKEN};
use kaifang_sandbox::{Reply, Sandbox};
use kaifang_tests::clients::{builder, douyin};
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;
use sha2::Sha256;

#[derive(Deserialize)]
pub struct Cases {
    signatures: Vec<Case>,
    pub push: Vec<Case>,
    replies: Vec<Case>,
}

/// Every number in the file fits a `u64`, so a `Value` rounds none.
#[derive(Deserialize)]
pub struct Case {
    pub name: String,
    pub input: Value,
    pub result: Value,
}

pub fn cases() -> Cases {
    serde_json::from_str(include_str!("../../../cases/douyin.json")).unwrap()
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

/// An object's members in the order written, with their digits and escapes.
fn members(json: &str) -> Vec<(String, RawJson)> {
    let members: BTreeMap<String, &RawValue> = serde_json::from_str(json).unwrap();
    let mut members: Vec<_> = members.into_iter().collect();
    members.sort_by_key(|(_, value)| value.get().as_ptr());
    let parsed = |(name, value): (String, &RawValue)| (name, value.get().parse().unwrap());
    members.into_iter().map(parsed).collect()
}

/// The time to sign, and the signature. The client spells a time only as the guide does, so where a
/// case counts seconds, its signed text is digested again with that spelling.
fn time_and_signature(Case { input, result, .. }: &Case) -> (&str, String) {
    let (timestamp, civil) = (text(&input["timestamp"]), "2026-11-20 09:30:00");
    if timestamp != "1795138200" {
        return (timestamp, text(&result["sign"]).to_owned());
    }
    let digest = |signed: &str| {
        let mac = Hmac::<Sha256>::new_from_slice(text(&input["secret"]).as_bytes()).unwrap();
        hex::encode(mac.chain_update(signed).finalize().into_bytes())
    };
    let signed = text(&result["signed_text"]);
    assert_eq!(digest(signed), result["sign"]);
    (civil, digest(&signed.replace(timestamp, civil)))
}

#[test]
fn every_signature_is_reproduced_and_what_is_signed_is_sent() {
    let cases = cases().signatures;
    assert_eq!(cases.len(), 16);
    for case in &cases {
        let Case {
            name,
            input,
            result,
        } = case;
        let douyin = Douyin::new(text(&input["app_key"]), text(&input["secret"]));
        let douyin = match text(&input["sign_method"]) {
            "md5" => douyin.sign_method(SignMethod::Md5),
            _ => douyin,
        };
        let token = input["access_token"].as_str();
        let auth = token.map_or(Auth::None, |_| Auth::Required);
        let shop = Client::builder(douyin).build().unwrap();
        let shop = shop.with_token(token.unwrap_or("unsent"));
        let mut request = shop.untyped(Endpoint::named(text(&input["method"])).with_auth(auth));
        for (name, value) in members(text(&input["params"])) {
            request = request.param(name, &value);
        }
        let (time, sign) = time_and_signature(case);
        let signed = request.sign(time.parse().unwrap()).unwrap();

        let body = str::from_utf8(signed.body()).unwrap();
        assert_eq!(body, result["param_json"], "{name}");
        assert_eq!(signed.method(), "POST", "{name}");
        assert_eq!(signed.uri().host(), Some("openapi-fxg.jinritemai.com"));
        assert_eq!(signed.uri().path(), result["path"], "{name}");
        assert_eq!(signed.headers()["content-type"], "application/json");
        assert_eq!(signed.headers()["x-open-no-old-err-code"], "1");

        let query = form_urlencoded::parse(signed.uri().query().unwrap().as_bytes());
        let mut expected = BTreeMap::from([("sign", &*sign), ("timestamp", time), ("v", "2")]);
        expected.extend(["app_key", "method", "sign_method"].map(|key| (key, text(&input[key]))));
        expected.extend(token.map(|token| ("access_token", token)));
        let expected = expected.into_iter().map(|(k, v)| (k.into(), v.into()));
        assert_eq!(
            query.collect::<BTreeMap<_, _>>(),
            expected.collect(),
            "{name}"
        );
    }
}

fn recorded(input: &Value) -> Reply {
    let status = input["status"].as_u64().unwrap().try_into().unwrap();
    Reply::raw(status, [], text(&input["body"]))
}

#[tokio::test]
async fn every_reply_gives_its_payload_or_its_failure() {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = builder(douyin(), &sandbox).max_attempts(1).build().unwrap();
    let shop = shop.with_token(DOUYIN_TOKEN);
    let cases = cases().replies;
    assert_eq!(cases.len(), 34);
    for Case {
        name,
        input,
        result,
    } in cases
    {
        sandbox.on_any().reply(recorded(&input));
        let call = shop.untyped(text(&input["method"])).call_as::<RawJson>();
        match (call.detailed().await, result.get("payload")) {
            (Ok(reply), Some(payload)) => {
                let read: Value = serde_json::from_str(reply.payload().as_str()).unwrap();
                assert_eq!(read, *payload, "{name}");
                assert_eq!(reply.request_id(), result["request_id"].as_str(), "{name}");
            }
            (Err(error), None) => {
                assert_eq!(format!("{:?}", error.kind()), result["kind"], "{name}");
                if result.get("code").is_some() {
                    assert_eq!(error.code(), result["code"].as_str(), "{name}");
                    assert_eq!(error.sub_code(), result["sub_code"].as_str(), "{name}");
                    assert_eq!(error.needs_consent(), result["needs_consent"], "{name}");
                    assert_eq!(error.request_id(), result["request_id"].as_str(), "{name}");
                }
            }
            (outcome, _) => panic!("{name}: {outcome:?}"),
        }
    }
}

#[tokio::test]
async fn every_recorded_grant_is_stored_under_its_shop_with_its_life() {
    let sandbox = Sandbox::start().await.unwrap();
    let app = builder(douyin(), &sandbox).build().unwrap();
    let mut cases = cases().replies;
    cases.retain(|case| case.result.get("shop").is_some());
    assert_eq!(cases.len(), 2);
    for Case {
        name,
        input,
        result,
    } in cases
    {
        sandbox.on_any().reply(recorded(&input));
        // Tokens are timed in whole milliseconds.
        let before = Timestamp::from_unix_millis(Timestamp::now().unix_millis()).unwrap();
        let shop = app.exchange_code(DEMO_CODE).await.unwrap();
        let life = Duration::from_secs(result["lives_seconds"].as_u64().unwrap());
        let issued = shop.expires_at().unwrap().checked_sub(life).unwrap();

        assert!((before..=Timestamp::now()).contains(&issued), "{name}");
        assert_eq!(shop.id(), result["shop"], "{name}");
        assert_eq!(shop.name(), Some("示例茶铺"), "{name}");
    }
}
