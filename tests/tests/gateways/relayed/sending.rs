//! The client and the sandbox, each against the requests that the official Java SDK made.

use std::collections::BTreeMap;

use kaifang::top::SignMethod;
use kaifang::{Client, ErrorKind, Qimen, QimenCloud, RawJson, SignedRequest, Timestamp, open_api};
use kaifang_sandbox::Sandbox;
use kaifang_sandbox::credentials::{
    QIMEN_CUSTOMER_ID, QIMEN_KEY, QIMEN_SECRET, QIMEN_TARGET_APP_KEY, QIMEN_TOKEN,
};
use serde_json::json;

use super::cases::{Case, KEY, SECRET, cases, sign};

const PARTNER: &str = "top-sdk-java-20210623";

fn fields(text: &str) -> BTreeMap<String, String> {
    let text = text.split_once('?').map_or(text, |(_, query)| query);
    form_urlencoded::parse(text.as_bytes())
        .into_owned()
        .collect()
}

/// kaifang names no SDK, so the SDK's text is signed afresh without its `partner_id`.
fn assert_is_the_sdks(request: &SignedRequest, case: &Case) {
    assert_eq!(sign(&case.signed_text, SECRET), case.sign);
    let text = case
        .signed_text
        .replace(&format!("partner_id{PARTNER}"), "");
    let mut query = fields(&case.input.target);
    query.remove("partner_id");
    query.insert("sign".into(), sign(&text, SECRET));
    assert_eq!(fields(&request.uri().to_string()), query, "{}", case.name);
    assert!(
        case.input
            .target
            .starts_with(&format!("{}?", request.uri().path()))
    );
    assert_eq!(request.uri().host(), Some("qimen.api.taobao.com"));

    let content_type = case.input.headers["Content-Type"].to_lowercase();
    assert_eq!(request.headers()["content-type"], content_type);
    let body = str::from_utf8(request.body()).unwrap();
    if content_type.contains("form") {
        assert_eq!(fields(body), fields(&case.input.body));
    } else {
        assert_eq!(body, case.input.body);
    }
}

#[test]
fn a_warehouse_call_is_written_and_signed_as_the_sdk_does() {
    let cases = cases().qimen;
    let app = Client::builder(Qimen::new(KEY, SECRET, "c1001"))
        .build()
        .unwrap();
    for case in &cases[..2] {
        let params: BTreeMap<String, RawJson> =
            serde_json::from_str(case.params.as_ref().unwrap().as_str()).unwrap();
        let mut request = app.untyped("taobao.qimen.stockout.create");
        for name in ["deliveryOrder", "orderLines", "extendProps"] {
            request = request.param(name, &params.get(name));
        }
        assert_is_the_sdks(&request.sign(case.now).unwrap(), case);
    }

    let query = app
        .with_token("test")
        .untyped("taobao.qimen.inventory.query");
    let query = query.param(
        "criteriaList",
        &json!({ "criteria": [{ "itemCode": "A-1" }] }),
    );
    assert_is_the_sdks(&query.sign(cases[3].now).unwrap(), &cases[3]);
}

#[test]
fn a_cloud_call_is_laid_out_and_signed_as_the_sdk_does() {
    let note: RawJson =
        serde_json::from_str(r#"{"tid":"7104300007405429233","note":"易碎"}"#).unwrap();
    let (note, text) = (note.as_str(), "旗舰店 A&B");
    let rows: [(_, &[(&str, &str)]); 4] = [
        (
            SignMethod::HmacSha256,
            &[
                ("start_time", "2026-12-22 00:00:00"),
                ("shop", text),
                ("page_no", "1"),
            ],
        ),
        (
            SignMethod::Md5,
            &[("customer_id", "c1001"), ("page_no", "1")],
        ),
        (
            SignMethod::HmacSha256,
            &[("customer_id", "c1001"), ("body.json", note)],
        ),
        (
            SignMethod::Hmac,
            &[("body.xml", r#"{"tid":7104300007405429233}"#)],
        ),
    ];
    for (case, (sign_method, params)) in cases().qimen_cloud.iter().zip(rows) {
        let mut query = fields(&case.input.target);
        let app = QimenCloud::new(KEY, SECRET, "87654321").sign_method(sign_method);
        let mut app = Client::builder(app).build().unwrap();
        if let Some(session) = query.remove("session") {
            app = app.with_token(session);
        }
        let request = app.untyped(&*query["method"]);
        let request = params.iter().fold(request, |request, (name, value)| {
            request.param(*name, value)
        });
        assert_is_the_sdks(&request.sign(case.now).unwrap(), case);
    }
}

#[tokio::test]
async fn the_sandbox_takes_the_sdks_requests_unless_they_were_changed_after_signing() {
    let (sandbox, all) = (Sandbox::start().await.unwrap(), cases());
    sandbox
        .on_any()
        .reply(kaifang_sandbox::Reply::payload("{}"));
    let ours = |text: &str| {
        let text = text
            .replace(KEY, QIMEN_KEY)
            .replace("87654321", QIMEN_TARGET_APP_KEY);
        let text = text
            .replace("test", QIMEN_TOKEN)
            .replace("c1001", QIMEN_CUSTOMER_ID);
        text.replace("%E8%B4%A7%E4%B8%BB+1", QIMEN_CUSTOMER_ID)
            .replace("货主 1", QIMEN_CUSTOMER_ID)
    };
    let http = reqwest::Client::builder().no_proxy().build().unwrap();
    for (group, code) in [(&all.qimen, "TOP25"), (&all.qimen_cloud, "25")] {
        for case in group {
            // A request that was changed after signing carries the signature of another case.
            let target = group
                .iter()
                .fold(ours(&case.input.target), |target, signed| {
                    target.replace(
                        &signed.sign,
                        &sign(&ours(&signed.signed_text), QIMEN_SECRET),
                    )
                });
            sandbox.skew_clock((case.now.unix_millis() - Timestamp::now().unix_millis()) / 1000);
            let request = http
                .post(format!("{}{target}", sandbox.url()))
                .body(ours(&case.input.body));
            request
                .header("content-type", &case.input.headers["Content-Type"])
                .send()
                .await
                .unwrap();
            let refusal = (!case.valid).then_some(code);
            assert_eq!(
                sandbox.take_received()[0].refusal(),
                refusal,
                "{}",
                case.name
            );
        }
    }
}

#[open_api(platform = "qimen", method = "taobao.qimen.test.note")]
struct Note {
    seller_note: String,
    extend_props: Option<BTreeMap<String, String>>,
}

#[tokio::test]
async fn text_reaches_the_warehouse_as_text() {
    let sandbox = Sandbox::start().await.unwrap();
    sandbox
        .on_any()
        .reply(kaifang_sandbox::Reply::payload("{}"));
    for text in [
        "</sellerNote><a>",
        "]]> &amp; <!-- \"'",
        " a\r\n\tb ",
        "茶😀\u{85}\u{2028}",
        "",
    ] {
        Note::new(text).call(&sandbox.qimen()).await.unwrap();
        assert_eq!(
            sandbox.take_received()[0].params(),
            &json!({ "sellerNote": text })
        );
    }
}

#[tokio::test]
async fn what_cannot_be_sent_is_refused_before_sending() {
    let sandbox = Sandbox::start().await.unwrap();
    let (warehouse, provider) = (sandbox.qimen(), sandbox.qimen_cloud());
    let props = BTreeMap::from([("a><b".to_owned(), "1".to_owned())]);
    let cloud = |name: &str, value: &str| provider.untyped("a.b").param(name, value);
    for (error, said) in [
        (
            Note::new("\u{b}").call(&warehouse).await.map(drop),
            "`sellerNote` cannot be sent",
        ),
        (
            Note::new("")
                .extend_props(props)
                .call(&warehouse)
                .await
                .map(drop),
            "`extendProps.a><b`",
        ),
        (
            cloud("target_app_key", "1").call().await.map(drop),
            "platform's own",
        ),
        (
            cloud("body.xml", "<request/>").call().await.map(drop),
            "must be a struct",
        ),
        (
            cloud("body.xml", "{}")
                .param("body.json", "{}")
                .call()
                .await
                .map(drop),
            "not both",
        ),
    ] {
        let error = error.unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidRequest && error.message().contains(said),
            "{error}"
        );
    }
    let nobodys = Client::builder(Qimen::new(KEY, SECRET, " "))
        .base_url(sandbox.url())
        .build()
        .unwrap();
    assert_eq!(
        Note::new("").call(&nobodys).await.unwrap_err().kind(),
        ErrorKind::Credentials
    );
    assert!(sandbox.received().is_empty());
}
