//! Refusals as real gateways and proxies word them: what each means, and how often a write arrives.

use std::time::{Duration, SystemTime};

use kaifang::ErrorKind;
use kaifang_sandbox::{Gateway, Reply};
use kaifang_tests::GATEWAYS;
use serde::Deserialize;
use serde_json::json;

use crate::Rig;

#[derive(Deserialize)]
struct Cases {
    refusals: Vec<Case>,
}

#[derive(Deserialize)]
struct Case {
    name: String,
    platform: String,
    status: u16,
    body: String,
    kind: String,
    outcome_unknown: bool,
    needs_consent: Option<bool>,
    sent: usize,
}

#[tokio::test]
async fn every_recorded_refusal_has_its_kind_and_outcome() {
    let Cases { refusals } = serde_json::from_str(include_str!("../../cases/faults.json")).unwrap();
    assert_eq!(refusals.len(), 13);
    let mut wrong = Vec::new();
    for case in refusals {
        let is_named = |gateway: &Gateway| format!("{gateway:?}").to_lowercase() == case.platform;
        let rig = Rig::new(GATEWAYS.into_iter().find(is_named).unwrap()).await;
        rig.sandbox
            .on_any()
            .reply(Reply::raw(case.status, [], case.body));
        let error = rig.write().await.unwrap_err();
        let seen = (
            format!("{:?}", error.kind()),
            error.outcome_unknown(),
            error.needs_consent(),
            rig.arrivals(),
        );
        let needs_consent = case.needs_consent.unwrap_or(false);
        if seen != (case.kind, case.outcome_unknown, needs_consent, case.sent) {
            wrong.push(format!("{}: {seen:?}", case.name));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[tokio::test]
async fn words_mean_a_clock_fault_only_if_the_date_agrees() {
    let body = json!({"result": 9001, "error_msg": "timestamp is out of range"}).to_string();
    // Within the sandbox's own window, or it would refuse the corrected call itself.
    let (now, skew) = (SystemTime::now(), Duration::from_secs(300));
    for (date, kind, sent) in [
        (httpdate::fmt_http_date(now), ErrorKind::Rejected, 1),
        ("soon".to_owned(), ErrorKind::Rejected, 1),
        // The second refusal comes with the clock put right, so it is about something else.
        (httpdate::fmt_http_date(now + skew), ErrorKind::Rejected, 2),
        (httpdate::fmt_http_date(now - skew), ErrorKind::Rejected, 2),
    ] {
        let rig = Rig::new(Gateway::Kuaishou).await;
        rig.sandbox
            .on_any()
            .reply(Reply::raw(200, [("date", &*date)], body.clone()));
        let error = rig.write().await.unwrap_err();
        assert_eq!((error.kind(), rig.arrivals()), (kind, sent), "{date}");
    }
}

#[tokio::test]
async fn a_limits_words_in_the_middle_of_a_refusal_are_not_a_limit() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    for text in [
        "downstream call failed: Exceed qps limit, KEY [x]",
        "the note `TOKEN过期` is too long",
    ] {
        rig.next_call().reply(Reply::error(21, text));
        assert_eq!(rig.write().await.unwrap_err().kind(), ErrorKind::Rejected);
        assert_eq!(rig.sandbox.take_received().len(), 1);
    }
}

#[tokio::test]
async fn a_revocation_under_a_server_error_does_not_end_the_grant() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    let body = r#"{"result":24,"error_msg":"AUTHORIZATION_REVOKED"}"#;
    rig.next_call().reply(Reply::raw(502, [], body));
    let error = rig.write().await.unwrap_err();
    assert_eq!(
        (error.kind(), error.needs_consent()),
        (ErrorKind::Unavailable, false)
    );
}

#[tokio::test]
async fn a_read_is_asked_again_after_a_proxys_429_and_a_write_is_not() {
    let rig = Rig::new(Gateway::Top).await;
    rig.next_call().reply(Reply::raw(429, [], "slow down"));
    rig.read().await.unwrap();
    rig.next_call().reply(Reply::raw(429, [], "slow down"));
    let error = rig.write().await.unwrap_err();
    assert_eq!(
        (error.kind(), error.outcome_unknown(), rig.arrivals()),
        (ErrorKind::RateLimited, true, 3)
    );
}

#[tokio::test]
async fn tops_dynamic_limit_bans_one_method() {
    let rig = Rig::new(Gateway::Top).await;
    rig.next_call().reply(Reply::detailed_error(
        7,
        "App Call Limited",
        "accesscontrol.limited-by-dynamic-access-count",
        "This ban will last for 601 more seconds",
    ));
    for _ in 0..2 {
        assert_eq!(
            rig.write().await.unwrap_err().kind(),
            ErrorKind::RateLimited
        );
    }
    rig.read().await.unwrap();
    assert_eq!(rig.arrivals(), 2);
}
