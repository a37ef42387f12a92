//! What `tracing` is told.

use kaifang_sandbox::{Gateway, Reply};
use kaifang_tests::{Rig, Trace};

#[tokio::test]
async fn each_call_and_attempt_has_a_span_with_no_parameter_in_it() {
    let rig = Rig::new(Gateway::Top).await;
    let trace = Trace::start();
    rig.next_call().reply(Reply::raw(
        200,
        [],
        r#"{"error_response":{"code":10,"request_id":"first"}}"#,
    ));
    rig.next_call().reply(Reply::raw(
        200,
        [],
        r#"{"x_response":{"request_id":"second"}}"#,
    ));
    let request = rig.shop.untyped(rig.endpoint("read").idempotent());
    request
        .param("receiver_mobile", &"13800138000")
        .call()
        .await
        .unwrap();

    let text = trace.text();
    for expected in [
        r#"call{platform="top" method="taobao.test.read"}:attempt{attempt=1 code="10" request_id="first"}"#,
        r#"attempt{attempt=2 request_id="second"}"#,
        r#"call{platform="top" method="taobao.test.read" request_id="second"}"#,
    ] {
        assert!(text.contains(expected), "{expected} is not in\n{text}");
    }
    assert!(!text.contains("13800138000"), "{text}");
}
