//! The signatures and replies of `cases/pinduoduo.json`.

use std::collections::BTreeMap;
use std::time::Duration;

use kaifang::{Client, Endpoint, Error, File, Pinduoduo, RawJson, Request, Timestamp};
use kaifang_apis::pinduoduo::goods::{GoodsListGet, GoodsSkuPriceUpdate};
use kaifang_apis::pinduoduo::logistics::LogisticsOnlineSend;
use kaifang_apis::pinduoduo::mall::MallInfoGet;
use kaifang_apis::pinduoduo::order::{
    OpenDecryptBatch, OrderInformationGet, OrderNoteUpdate, OrderNumberListIncrementGet,
};
use kaifang_apis::pinduoduo::refund::{RefundInformationGet, RefundListIncrementGet};
use kaifang_sandbox::Reply;
use kaifang_tests::clients::{builder, pinduoduo};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use serde_json::{Value, json};

#[derive(Deserialize)]
struct Cases {
    signatures: Vec<Vector>,
    replies: Vec<Recorded>,
}

#[derive(Deserialize)]
struct Vector {
    name: String,
    secret: String,
    values: Option<BTreeMap<String, Box<RawValue>>>,
    #[serde(default)]
    files: BTreeMap<String, String>,
    url: Option<String>,
    params: BTreeMap<String, String>,
    sign: String,
}

#[derive(Deserialize)]
struct Recorded {
    name: String,
    method: String,
    status: u16,
    body: String,
    request_id: Option<String>,
    value: Option<Value>,
    error: Option<BTreeMap<String, Value>>,
}

fn cases() -> Cases {
    serde_json::from_str(include_str!("../../../cases/pinduoduo.json")).unwrap()
}

/// The client never asks for XML or sends an empty text, so the two vectors that do are left to the
/// tests of the sandbox and of `kaifang explain`, which take all sixteen.
#[test]
fn every_signature_that_a_client_can_send_is_reproduced() {
    let mut vectors = cases().signatures;
    vectors.retain(|v| v.params["data_type"] == "JSON" && !v.params.values().any(String::is_empty));
    assert_eq!(vectors.len(), 14);
    for vector in vectors {
        let (name, mut business) = (&vector.name, vector.params.clone());
        let [token, client_id, _, time, method] = [
            "access_token",
            "client_id",
            "data_type",
            "timestamp",
            "type",
        ]
        .map(|name| business.remove(name));
        let app = Pinduoduo::new(client_id.unwrap(), &vector.secret);
        let app = Client::builder(app).build().unwrap();
        let shop = token.map_or(app.clone(), |token| app.with_token(token));

        let mut request = shop.untyped(Endpoint::named(method.unwrap()));
        if let Some(values) = &vector.values {
            for (name, value) in values {
                request = request.param_or(name.clone(), &compact(value), kaifang::Empty::Omit);
            }
        } else {
            for (name, text) in business {
                request = request.param(name, &text);
            }
        }
        for (name, content) in &vector.files {
            request = request.param(
                name.clone(),
                &File::new("a.png", content.as_bytes().to_vec()),
            );
        }
        let time = Timestamp::from_unix_millis(time.unwrap().parse::<i64>().unwrap() * 1_000);
        let signed = request.sign(time.unwrap()).unwrap();

        let url = vector
            .url
            .as_deref()
            .unwrap_or("https://gw-api.pinduoduo.com/api/router");
        assert_eq!(
            (signed.method().as_str(), &*signed.uri().to_string()),
            ("POST", url),
            "{name}"
        );
        let mut expected = vector.params;
        expected.insert("sign".into(), vector.sign);
        if vector.files.is_empty() {
            let sent: BTreeMap<String, String> = serde_json::from_slice(signed.body()).unwrap();
            assert_eq!(sent, expected, "{name}");
            assert_eq!(signed.headers()["content-type"], "application/json");
        } else {
            let body = str::from_utf8(signed.body()).unwrap();
            for value in expected.values().chain(vector.files.values()) {
                assert!(
                    body.contains(&format!("\r\n\r\n{value}\r\n")),
                    "{value} in {body}"
                );
            }
        }
    }
}

/// A value with its keys in the order written, and without the file's indentation. No text inside
/// one of the file's lists has white space.
fn compact(value: &RawValue) -> RawJson {
    match value.get() {
        list if list.starts_with('[') => list.replace(char::is_whitespace, "").parse().unwrap(),
        scalar => scalar.parse().unwrap(),
    }
}

/// Reads a reply as its binding does, and gives back what a user could see of it.
fn read(case: &Recorded) -> Result<Value, Error> {
    fn open<R: Request>(case: &Recorded) -> Result<R::Response, Error>
    where
        R::Response: DeserializeOwned,
    {
        let client = Client::builder(Pinduoduo::new("id", "secret")).build()?;
        let response = http::Response::builder()
            .status(case.status)
            .body(&case.body);
        client.open(&R::ENDPOINT, &response.unwrap())
    }
    fn shown(value: impl Serialize) -> Value {
        serde_json::to_value(value).unwrap()
    }
    Ok(match &*case.method {
        "pdd.mall.info.get" => shown(open::<MallInfoGet>(case)?),
        "pdd.order.information.get" => json!({ "order_info": open::<OrderInformationGet>(case)? }),
        "pdd.order.number.list.increment.get" => shown(open::<OrderNumberListIncrementGet>(case)?),
        "pdd.refund.list.increment.get" => shown(open::<RefundListIncrementGet>(case)?),
        "pdd.refund.information.get" => shown(open::<RefundInformationGet>(case)?),
        "pdd.goods.list.get" => shown(open::<GoodsListGet>(case)?),
        "pdd.order.note.update" => {
            open::<OrderNoteUpdate>(case)?;
            json!({ "success": true })
        }
        "pdd.logistics.online.send" => {
            open::<LogisticsOnlineSend>(case)?;
            json!({ "is_success": true })
        }
        "pdd.goods.sku.price.update" => {
            let id = open::<GoodsSkuPriceUpdate>(case)?;
            json!({ "is_success": true, "goods_commit_id": id })
        }
        "pdd.open.decrypt.batch" => {
            let error = open::<OpenDecryptBatch>(case).unwrap_err();
            let batch = error.batch().unwrap();
            let rows: [Vec<kaifang_apis::pinduoduo::order::Decrypted>; 2] =
                [batch.succeeded()?, batch.failed()?];
            json!({ "data_decrypt_list": rows.concat() })
        }
        other => panic!("no binding for {other}"),
    })
}

/// The cases list only some fields.
fn holds(read: &Value, expected: &Value) -> bool {
    match (read, expected) {
        (Value::Object(read), Value::Object(expected)) => (expected.iter())
            .all(|(name, value)| read.get(name).is_some_and(|read| holds(read, value))),
        (Value::Array(read), Value::Array(expected)) => {
            read.len() == expected.len() && read.iter().zip(expected).all(|(a, b)| holds(a, b))
        }
        // A time may have more zeros in its fraction.
        (Value::String(read), Value::String(expected)) if expected.ends_with("+08:00") => {
            read.parse().ok() == Some(expected.parse::<Timestamp>().unwrap())
        }
        _ => read == expected,
    }
}

#[test]
fn every_reply_gives_its_value_or_its_failure() {
    let mut cases = cases().replies;
    cases.retain(|case| !case.method.contains(".token."));
    assert_eq!(cases.len(), 39);
    for case in &cases {
        let name = &case.name;
        match (read(case), &case.value, &case.error) {
            (Ok(read), Some(expected), _) => assert!(holds(&read, expected), "{name}: {read:#}"),
            (Err(error), _, Some(expected)) => {
                let read = json!({
                    "kind": format!("{:?}", error.kind()),
                    "code": error.code(),
                    "sub_code": error.sub_code(),
                    "request_id": error.request_id(),
                    "needs_consent": error.needs_consent(),
                    "outcome_unknown": error.outcome_unknown(),
                });
                for (key, value) in expected {
                    match &**key {
                        "mentions" => assert!(error.message().contains(value.as_str().unwrap())),
                        _ => assert_eq!(read[key], *value, "{name}: {key}"),
                    }
                }
                assert_eq!(
                    error.needs_consent(),
                    expected.contains_key("needs_consent"),
                    "{name}"
                );
            }
            (outcome, ..) => panic!("{name}: {outcome:?}"),
        }
    }
}

#[tokio::test]
async fn a_successs_request_id_is_found_in_its_wrapper() {
    let (sandbox, shop) = kaifang_tests::clients::open_pinduoduo().await;
    let case = cases()
        .replies
        .into_iter()
        .find(|case| case.request_id.is_some())
        .unwrap();
    sandbox
        .on_any()
        .reply(Reply::raw(case.status, [], case.body));
    let reply = MallInfoGet::new().call(&shop).detailed().await.unwrap();
    assert_eq!(reply.request_id(), case.request_id.as_deref());
}

#[tokio::test]
async fn every_recorded_grant_is_stored_under_its_shop_with_its_life() {
    let (sandbox, _) = kaifang_tests::clients::open_pinduoduo().await;
    let app = builder(pinduoduo(), &sandbox).build().unwrap();
    let mut cases = cases().replies;
    cases.retain(|case| case.method.contains(".token."));
    assert_eq!(cases.len(), 2);
    for case in cases {
        let expected = case.value.unwrap();
        sandbox
            .on_any()
            .once()
            .reply(Reply::raw(case.status, [], case.body));
        // Tokens are timed in whole milliseconds.
        let before = Timestamp::from_unix_millis(Timestamp::now().unix_millis()).unwrap();
        let shop = app.exchange_code("code").await.unwrap();
        let life = Duration::from_secs(expected["expires_in"].as_u64().unwrap());
        let issued = shop.expires_at().unwrap().checked_sub(life).unwrap();
        assert!(
            (before..=Timestamp::now()).contains(&issued),
            "{}",
            case.name
        );
        assert_eq!(shop.refresh_expires_at(), shop.expires_at());
        assert_eq!(
            (shop.id(), shop.name()),
            ("100200300", Some("pdd10020030000"))
        );
        assert_eq!(shop.scopes(), ["pdd.order.list.get", "pdd.mall.info.get"]);

        // The sandbox knows neither token, and its record shows that both were kept.
        sandbox.take_received();
        MallInfoGet::new()
            .call(&app.shop(shop.id()))
            .await
            .unwrap_err();
        let received = sandbox.take_received();
        assert_eq!(received[0].token(), expected["access_token"].as_str());
        assert_eq!(
            received[1].params()["refresh_token"],
            expected["refresh_token"]
        );
    }
}
