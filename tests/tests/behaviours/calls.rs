//! A call is signed, sent to its own gateway, and believed only in that gateway's envelope.

use kaifang::ErrorKind;
use kaifang_sandbox::{Received, Reply, Sandbox};
use kaifang_tests::{Any, GATEWAYS, Rig, SUBJECTS, Subject};

#[tokio::test]
async fn a_signed_call_runs_and_carries_the_token() {
    for subject in SUBJECTS {
        let rig = Rig::new(subject.gateway).await;
        rig.sandbox.clear_script();
        rig.served(&rig.shop).await.unwrap();
        let received = rig.sandbox.received();
        let seen: Vec<_> = received
            .iter()
            .map(|call| (call.gateway(), call.token(), call.took_effect()))
            .collect();
        assert_eq!(seen, [(subject.gateway, subject.token, true)]);
    }
}

#[tokio::test]
async fn a_wrong_signature_is_refused_and_not_sent_again() {
    for &Subject {
        gateway,
        wrong_signature,
        ..
    } in SUBJECTS
    {
        let rig = Rig::new(gateway).await;
        let app = Any::signing_with("not the secret", gateway, rig.sandbox.url());
        let mut shop = app.build().unwrap();
        // A client that gets its own token shows the secret only by asking for that.
        if shop.shop_id().is_none() {
            shop = shop.with_token(Any::token(gateway));
        }
        let error = rig.served(&shop).await.unwrap_err();
        assert_eq!(
            (error.kind(), error.outcome_unknown(), rig.arrivals()),
            (wrong_signature, false, 1),
            "{gateway:?}"
        );
    }
}

#[tokio::test]
async fn a_refused_timestamp_corrects_the_clock_for_later_calls_too() {
    for &Subject { gateway, .. } in SUBJECTS.iter().filter(|subject| subject.checks_the_time) {
        for skew in [8 * 3_600, -8 * 3_600] {
            let rig = Rig::with(gateway, |builder| builder.max_attempts(1)).await;
            rig.sandbox.skew_clock(skew);
            rig.write().await.unwrap();
            rig.write().await.unwrap();
            let effects: Vec<_> = rig
                .sandbox
                .received()
                .iter()
                .map(Received::took_effect)
                .collect();
            assert_eq!(effects, [false, true, true], "{gateway:?}");
        }
    }
}

#[tokio::test]
async fn a_method_cannot_reach_into_the_url() {
    for gateway in GATEWAYS {
        let rig = Rig::new(gateway).await;
        for method in [
            "",
            " ",
            "a b",
            "open.x?y=1",
            "open..x",
            "/a/../b",
            "//host/a",
            "/a#b",
            "@host/a",
            "/a/%2e%2e",
        ] {
            let error = rig.shop.untyped(method).call().await.unwrap_err();
            assert_eq!(
                error.kind(),
                ErrorKind::InvalidRequest,
                "{gateway:?} {method}"
            );
        }
        assert_eq!(rig.arrivals(), 0);
    }
}

#[tokio::test]
async fn what_is_not_the_envelope_is_no_success_though_every_field_is_optional() {
    let strangers = [
        "{}",
        "[]",
        "null",
        "1",
        r#""ok""#,
        r#"{"status":"ok"}"#,
        r#"{"total":1}"#,
        r#"{"code":0}"#,
        r#"{"result":"ok"}"#,
        r#"{"message":"hello"}"#,
        "<ok/>",
        "<data><total>1</total></data>",
        "OK",
    ];
    for subject in SUBJECTS {
        let (gateway, envelopes) = (subject.gateway, SUBJECTS.iter().map(|other| other.success));
        let rig = Rig::new(gateway).await;
        for body in envelopes.chain(strangers) {
            rig.next_call().reply(Reply::raw(200, [], body));
            let result = rig
                .shop
                .untyped(rig.endpoint("write"))
                .call_as::<()>()
                .await;
            let failure = result
                .err()
                .map(|error| (error.kind(), error.outcome_unknown()));
            let is_its_own = body == subject.success || (subject.also_succeeds)(body);
            assert_eq!(
                failure,
                (!is_its_own).then_some((ErrorKind::Decode, true)),
                "{gateway:?} {body}"
            );
        }
    }
}

#[tokio::test]
async fn a_redirect_is_not_followed() {
    let elsewhere = Sandbox::start().await.unwrap();
    let location = format!("{}/router/rest", elsewhere.url());
    for gateway in GATEWAYS {
        let rig = Rig::new(gateway).await;
        for status in [301, 302, 307] {
            rig.next_call()
                .reply(Reply::raw(status, [("location", &*location)], ""));
            let error = rig.read().await.unwrap_err();
            assert!(
                error.kind() == ErrorKind::Rejected && error.message().contains("redirect"),
                "{error}"
            );
        }
    }
    assert!(elsewhere.received().is_empty());
}
