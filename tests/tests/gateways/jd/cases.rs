//! The signatures and replies of `cases/jd.json`.

use std::collections::BTreeMap;
use std::time::Duration;

use kaifang::oauth::Grant;
use kaifang::{Client, Endpoint, Error, Jd, RawJson, Request, SignedRequest, Timestamp};
use kaifang_apis::jd::logistics::{FceAlphaGetVenderCarrier, PopOrderShipment};
use kaifang_apis::jd::order::{
    OrderState, PopOrderGet, PopOrderModifyVenderRemark, PopOrderSearch,
};
use kaifang_apis::jd::refund::RefundApplyQueryPageList;
use kaifang_apis::jd::sku::{SkuReadSearchSkuList, StockChange, WareStockSkuSet};
use kaifang_apis::jd::vender::VenderShopQuery;
use kaifang_sandbox::Reply;
use serde::Deserialize;
use serde_json::{Value, json};

use super::open;

#[derive(Deserialize)]
struct Cases {
    signatures: Vec<Vector>,
    replies: Vec<Recorded>,
}

#[derive(Deserialize)]
struct Vector {
    name: String,
    secret: String,
    params: BTreeMap<String, String>,
    signed_text: String,
    sign: String,
}

#[derive(Deserialize)]
struct Recorded {
    name: String,
    method: String,
    status: u16,
    body: String,
    value: Option<Value>,
    error: Option<BTreeMap<String, Value>>,
}

const BUSINESS: &str = "360buy_param_json";

fn cases() -> Cases {
    serde_json::from_str(include_str!("../../../cases/jd.json")).unwrap()
}

fn pairs(text: &[u8]) -> BTreeMap<String, String> {
    form_urlencoded::parse(text).into_owned().collect()
}

/// The guide's example has the Java SDK's nulls and spelling of a time, which the client never
/// sends. The tests of the sandbox and of `kaifang explain` take all eight.
#[test]
fn every_signature_that_a_client_can_send_is_reproduced() {
    let vectors = cases().signatures.split_off(1);
    assert_eq!(vectors.len(), 7);
    for Vector {
        name,
        secret,
        mut params,
        signed_text,
        sign,
    } in vectors
    {
        let app = Client::builder(Jd::new(&params["app_key"], secret))
            .build()
            .unwrap();
        let token = params.get("access_token").cloned();
        let shop = token
            .as_ref()
            .map_or(app.clone(), |token| app.with_token(token));
        let json = params.remove(BUSINESS).unwrap();
        let mut request = shop.untyped(Endpoint::named(&params["method"]));
        for (name, value) in serde_json::from_str::<BTreeMap<String, Value>>(&json).unwrap() {
            request = request.param(name, &value);
        }
        let signed = request.sign(params["timestamp"].parse().unwrap()).unwrap();

        let uri = signed.uri().to_string();
        let (url, query) = uri.split_once('?').unwrap();
        assert_eq!(
            (signed.method().as_str(), url),
            ("POST", "https://api.jd.com/routerjson")
        );
        params.insert("sign".into(), sign);
        assert_eq!(pairs(query.as_bytes()), params, "{name}");
        assert_eq!(
            pairs(signed.body()),
            [(BUSINESS.into(), json)].into(),
            "{name}"
        );
        let masked = signed_text.replace("<secret>", "***");
        let masked = token.map_or(masked.clone(), |token| masked.replace(&token, "***"));
        assert_eq!(signed.signed_text(), Some(masked), "{name}");
    }
}

#[test]
fn the_bindings_send_the_names_and_types_of_the_vectors() {
    let shop = Client::builder(Jd::new("key", "secret"))
        .build()
        .unwrap()
        .with_token("token");
    let (start, end) = (
        "2026-11-20 09:00".parse().unwrap(),
        "2026-11-20 09:25".parse().unwrap(),
    );
    let mut search = PopOrderSearch::all(start, end);
    search.order_state = vec![OrderState::WaitSellerStockOut, OrderState::TradeCanceled];
    search.optional_fields = ["orderId", "modified", "orderStartTime"]
        .map(Into::into)
        .into();
    let stock = StockChange::set("change-0001", [(10_000_000_000_001, 25)]);
    let skus = SkuReadSearchSkuList::new().out_id(["TEA-250", "TEA-500"]);
    let signed: [(usize, Result<SignedRequest, Error>); 6] = [
        (
            1,
            PopOrderModifyVenderRemark::new("271828182845", "加急 A&B").sign(&shop, end),
        ),
        (2, VenderShopQuery::new().sign(&shop, end)),
        (4, search.sign(&shop, end)),
        (
            5,
            PopOrderShipment::new(300_000_000_001, "467", "SF0000000000001").sign(&shop, end),
        ),
        (6, WareStockSkuSet::new(stock).sign(&shop, end)),
        (7, skus.page_no(1).page_size(20).sign(&shop, end)),
    ];
    let vectors = cases().signatures;
    for (index, signed) in signed {
        let (signed, expected) = (signed.unwrap(), &vectors[index].params);
        assert_eq!(
            pairs(signed.uri().query().unwrap().as_bytes())["method"],
            expected["method"]
        );
        let json = |params: &BTreeMap<String, String>| params[BUSINESS].parse::<Value>().unwrap();
        assert_eq!(json(&pairs(signed.body())), json(expected));
    }
}

fn opened<T: serde::de::DeserializeOwned + Send>(
    case: &Recorded,
    endpoint: &Endpoint,
) -> Result<T, Error> {
    let response = http::Response::builder()
        .status(case.status)
        .body(&case.body);
    Client::builder(Jd::new("key", "secret"))
        .build()?
        .open(endpoint, &response.unwrap())
}

/// Reads a reply as its binding does, and puts what a user sees of it where the gateway had it.
fn read(case: &Recorded) -> Result<Value, Error> {
    fn shown<R: Request<Response: serde::Serialize>>(case: &Recorded) -> Result<Value, Error> {
        let response = json!(opened::<R::Response>(case, &R::ENDPOINT)?);
        let path = R::ENDPOINT.payload().unwrap_or_default().to_owned();
        Ok(path
            .rsplit('.')
            .fold(response, |inner, name| json!({ name: inner })))
    }
    let done = |result: &str| json!({ result: { "success": true } });
    match case.method.strip_prefix("jingdong.").unwrap() {
        "vender.shop.query" => shown::<VenderShopQuery>(case),
        "pop.order.search" => shown::<PopOrderSearch>(case),
        "pop.order.get" => shown::<PopOrderGet>(case),
        "pop.afs.soa.refundapply.queryPageList" => shown::<RefundApplyQueryPageList>(case),
        "sku.read.searchSkuList" => shown::<SkuReadSearchSkuList>(case),
        "fce.alpha.getVenderCarrier" => shown::<FceAlphaGetVenderCarrier>(case),
        "ware.stock.sku.set" => shown::<WareStockSkuSet>(case),
        "pop.order.shipment" => {
            shown::<PopOrderShipment>(case).map(|_| done("sopjosshipment_result"))
        }
        "pop.order.modifyVenderRemark" => {
            shown::<PopOrderModifyVenderRemark>(case).map(|_| done("modifyvenderremark_result"))
        }
        other => panic!("no binding for {other}"),
    }
}

/// The cases list only some fields, and give an id as the gateway does, quoted or not.
fn holds(read: &Value, expected: &Value) -> bool {
    match (read, expected) {
        (Value::Object(read), Value::Object(expected)) => (expected.iter())
            .all(|(name, value)| read.get(name).is_some_and(|read| holds(read, value))),
        (Value::Array(read), Value::Array(expected)) => {
            read.len() == expected.len() && read.iter().zip(expected).all(|(a, b)| holds(a, b))
        }
        (Value::Number(number), Value::String(text))
        | (Value::String(text), Value::Number(number)) => number.to_string() == *text,
        _ => read == expected,
    }
}

fn assert_fails_as(error: &Error, case: &Recorded) {
    let (name, expected) = (&case.name, case.error.as_ref().unwrap());
    let read = json!({
        "kind": format!("{:?}", error.kind()),
        "code": error.code(),
        "request_id": error.request_id(),
        "needs_consent": error.needs_consent(),
        "outcome_unknown": error.outcome_unknown(),
    });
    for (key, value) in expected {
        match &**key {
            "mentions" => assert!(error.message().contains(value.as_str().unwrap()), "{error}"),
            _ => assert_eq!(read[key], *value, "{name}: {key}"),
        }
    }
    assert_eq!(
        error.needs_consent(),
        expected.contains_key("needs_consent"),
        "{name}"
    );
}

#[test]
fn every_reply_gives_its_value_or_its_failure() {
    let mut cases = cases().replies;
    cases.retain(|case| !case.method.starts_with("/oauth2/"));
    assert_eq!(cases.len(), 24);
    for case in &cases {
        match (read(case), &case.value) {
            (Ok(read), Some(expected)) => {
                assert!(holds(&read, expected), "{}: {read:#}", case.name);
            }
            (Err(error), None) => assert_fails_as(&error, case),
            (outcome, _) => panic!("{}: {outcome:?}", case.name),
        }
    }
}

#[test]
fn a_failure_inside_a_success_fails_a_method_that_declares_nothing_too() {
    let mut cases = cases().replies;
    cases.retain(|case| case.name.ends_with("failed inside a success"));
    assert_eq!(cases.len(), 2);
    for case in &cases {
        let endpoint = Endpoint::named(&case.method);
        assert_fails_as(&opened::<RawJson>(case, &endpoint).unwrap_err(), case);
        opened::<RawJson>(case, &endpoint.flag_is_answer()).unwrap();
    }
}

#[tokio::test]
async fn the_recorded_grant_is_stored_and_the_recorded_refusal_asks_for_consent() {
    let (sandbox, app) = open().await;
    let mut cases = cases().replies;
    cases.retain(|case| case.method.starts_with("/oauth2/"));
    let [grant, refusal] = &cases[..] else {
        panic!()
    };
    for case in &cases {
        sandbox
            .on(&case.method)
            .reply(Reply::raw(case.status, [], &*case.body));
    }

    // The sandbox does not know the recorded tokens, and its record shows that both were kept.
    let expected = grant.value.as_ref().unwrap();
    let before = Timestamp::now()
        .checked_sub(Duration::from_secs(1))
        .unwrap();
    app.exchange_code("code").await.unwrap_err();
    let received = sandbox.take_received();
    assert_eq!(received[1].token(), expected["access_token"].as_str());
    assert_eq!(
        received[2].params()["refresh_token"],
        expected["refresh_token"]
    );
    assert_eq!(app.shops().await.unwrap()[0].scopes(), ["snsapi_base"]);

    // A refresh names no shop, so there its lifetime can be seen.
    let expired = Grant::new("old")
        .refresh_token("old")
        .expires_in(Duration::ZERO);
    app.save_token("1", expired.clone()).await.unwrap();
    assert_fails_as(&app.shop("1").load_token().await.unwrap_err(), refusal);
    app.save_token("1", expired).await.unwrap();
    sandbox
        .on(&refusal.method)
        .reply(Reply::raw(200, [], &*grant.body));
    app.shop("1").load_token().await.unwrap();
    let life = Duration::from_secs(expected["expires_in"].as_u64().unwrap());
    let issued = app.shops().await.unwrap()[0]
        .expires_at()
        .unwrap()
        .checked_sub(life);
    assert!((before..=Timestamp::now()).contains(&issued.unwrap()));
}
