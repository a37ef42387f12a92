//! What is sent again, and what never is.

use std::time::Duration;

use kaifang::ErrorKind;
use kaifang_sandbox::{Fault, Gateway, Received, Reply};
use kaifang_tests::Any;

use crate::Rig;

#[tokio::test]
async fn a_write_that_never_left_is_sent_again() {
    let (socket, port) = crate::closed_port();
    let url = format!("http://127.0.0.1:{port}");
    let client = |attempts| {
        let app = Any::builder(Gateway::Top, &url)
            .max_attempts(attempts)
            .build()
            .unwrap();
        app.untyped("taobao.time.get").call()
    };

    let error = client(2).await.unwrap_err();
    assert_eq!(
        (error.kind(), error.outcome_unknown()),
        (ErrorKind::Transport, false)
    );

    let call = tokio::spawn(client(10_000));
    tokio::time::sleep(Duration::from_millis(30)).await;
    drop(socket);
    let sandbox = kaifang_sandbox::Sandbox::builder()
        .port(port)
        .start()
        .await
        .unwrap();
    call.await.unwrap().unwrap();
    assert_eq!(sandbox.received().len(), 1);
}

#[tokio::test]
async fn attempts_stop_at_the_cap_and_each_is_signed_afresh() {
    let rig = Rig::with(Gateway::Ymatou, |builder| builder.max_attempts(6)).await;
    rig.sandbox.on_any().fault(Fault::Unavailable);
    assert_eq!(rig.read().await.unwrap_err().code(), Some("0009"));

    let received = rig.sandbox.received();
    for field in ["nonce_str", "sign"] {
        let values: std::collections::HashSet<_> = received
            .iter()
            .map(|request| request.field(field))
            .collect();
        assert_eq!(values.len(), 6);
    }
}

#[tokio::test]
async fn the_wait_doubles_between_attempts() {
    let backoff = Duration::from_millis(40);
    let rig = Rig::with(Gateway::Top, |builder| {
        builder.backoff(backoff, Duration::MAX)
    })
    .await;
    rig.sandbox.on_any().fault(Fault::Unavailable);
    rig.read().await.unwrap_err();

    let times: Vec<_> = rig.sandbox.received().iter().map(Received::at).collect();
    assert_eq!(times.len(), 4);
    for (pair, factor) in times.windows(2).zip([1, 2, 4]) {
        assert!(pair[1] - pair[0] >= backoff * factor / 2);
    }
}

#[tokio::test]
async fn the_deadline_ends_a_call_that_has_attempts_left() {
    let rig = Rig::with(Gateway::Top, |builder| {
        builder
            .max_attempts(u32::MAX)
            .deadline(Duration::from_millis(300))
    })
    .await;
    rig.sandbox
        .on_any()
        .fault(Fault::Slow(Duration::from_secs(600)));
    assert_eq!(rig.read().await.unwrap_err().kind(), ErrorKind::Transport);
}

#[tokio::test]
async fn a_refusal_is_not_sent_again_and_its_outcome_is_known() {
    let rig = Rig::new(Gateway::Top).await;
    for (code, sub_code) in [
        (41, ""),
        (25, ""),
        (27, ""),
        (29, ""),
        (11, ""),
        (15, "isv.x"),
        (7, "accesscontrol.limited-by-app-access-count"),
    ] {
        rig.next_call()
            .reply(Reply::detailed_error(code, "no", sub_code, ""));
        assert!(!rig.read().await.unwrap_err().outcome_unknown(), "{code}");
        assert_eq!(rig.sandbox.take_received().len(), 1, "{code}");
    }
}

#[tokio::test]
async fn a_later_refusal_does_not_hide_that_an_earlier_attempt_may_have_run() {
    let rig = Rig::new(Gateway::Top).await;
    rig.next_call().fault(Fault::DropAfter);
    rig.next_call().fault(Fault::Quota);
    let error = rig.read().await.unwrap_err();
    assert_eq!(
        (error.kind(), error.outcome_unknown()),
        (ErrorKind::QuotaExhausted, true)
    );
}

#[tokio::test]
async fn the_clock_is_corrected_once_a_call() {
    let rig = Rig::new(Gateway::Top).await;
    rig.sandbox
        .on_any()
        .reply(Reply::error(31, "Invalid timestamp"));
    assert_eq!(rig.write().await.unwrap_err().kind(), ErrorKind::Clock);
    assert_eq!(rig.arrivals(), 2);
}
