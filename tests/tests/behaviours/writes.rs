//! A write that may have run is not sent again, and says so.

use std::time::Duration;

use kaifang::{ErrorKind, Verb};
use kaifang_sandbox::{Fault, Gateway, Received, Reply};
use kaifang_tests::{GATEWAYS, Rig, SUBJECTS, Subject};

const AMBIGUOUS: [(Fault, ErrorKind); 7] = [
    (Fault::DropBefore, ErrorKind::Transport),
    (Fault::DropAfter, ErrorKind::Transport),
    (Fault::StatusBefore(502), ErrorKind::Unavailable),
    (Fault::StatusAfter(500), ErrorKind::Unavailable),
    (Fault::EnvelopeAfter(504), ErrorKind::Unavailable),
    (Fault::Unavailable, ErrorKind::Unavailable),
    (Fault::Slow(Duration::from_secs(600)), ErrorKind::Transport),
];

#[derive(serde::Deserialize)]
struct Outcome {
    done: bool,
}

async fn impatient(gateway: Gateway) -> Rig {
    Rig::with(gateway, |builder| {
        builder.attempt_timeout(Duration::from_secs(2))
    })
    .await
}

#[tokio::test]
async fn a_write_that_may_have_arrived_is_sent_once_and_says_so() {
    for gateway in GATEWAYS {
        let rig = impatient(gateway).await;
        for (fault, kind) in AMBIGUOUS {
            rig.next_call().fault(fault);
            // The verb does not decide: this write is a GET on Kuaishou and Zhangzhongyun.
            let error = rig
                .shop
                .untyped(rig.endpoint("write").with_verb(Verb::Get))
                .call()
                .await
                .unwrap_err();
            assert_eq!(
                (error.kind(), error.outcome_unknown()),
                (kind, true),
                "{gateway:?} {fault:?}"
            );
            assert_eq!(
                rig.sandbox.take_received().len(),
                1,
                "{gateway:?} {fault:?}"
            );
        }
    }
}

#[tokio::test]
async fn an_idempotent_call_is_sent_again_whatever_its_verb() {
    for gateway in GATEWAYS {
        let rig = impatient(gateway).await;
        for (fault, _) in AMBIGUOUS {
            rig.next_call().fault(fault);
            let endpoint = rig.endpoint("read").idempotent().with_verb(Verb::Post);
            let reply = rig.shop.untyped(endpoint).call_as::<Outcome>().await;
            assert!(reply.unwrap().done);
            assert_eq!(
                rig.sandbox.take_received().len(),
                2,
                "{gateway:?} {fault:?}"
            );
        }
    }
}

/// What an answer's body says of the call, whatever its status.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Says {
    Refused,
    /// Refused under a code that no table lists, in words that invite another try.
    RefusedOddly,
    Other,
}

fn any_body(subject: &Subject, random: &mut fastrand::Rng) -> (Reply, Says) {
    let raw = |body: &[u8]| Reply::raw(200, [], body);
    let refusal = random.choice(subject.refusals).unwrap().as_bytes();
    match random.u8(..5) {
        0 => (raw(refusal), Says::Refused),
        1 => (raw(&refusal[..random.usize(..refusal.len())]), Says::Other),
        2 => {
            let words = [
                "invalid timestamp",
                "App Call Limited",
                "请稍后重试",
                "token expired",
                "upstream: Exceed qps limit",
            ];
            let reply = Reply::error(random.u16(7_000..8_000), random.choice(words).unwrap());
            (reply, Says::RefusedOddly)
        }
        3 if !subject.failures.is_empty() => (
            raw(random.choice(subject.failures).unwrap().as_bytes()),
            Says::Other,
        ),
        _ => {
            let bodies = [
                subject.success,
                "",
                "{}",
                "Too Many Requests",
                "<html>Gateway Time-out</html>",
            ];
            (raw(random.choice(bodies).unwrap().as_bytes()), Says::Other)
        }
    }
}

#[tokio::test]
async fn only_a_listed_refusal_under_a_status_that_agrees_means_that_a_write_did_not_run() {
    let agreeing = [200, 400, 401, 403, 404, 429];
    let others = [302, 307, 408, 499, 500, 502, 503, 504, 520];
    let mut random = fastrand::Rng::with_seed(20_261_224);
    for subject in SUBJECTS {
        let rig = Rig::new(subject.gateway).await;
        rig.sandbox.clear_script();
        for _ in 0..400 {
            let agrees = random.bool();
            let status = *random
                .choice(if agrees { &agreeing[..] } else { &others[..] })
                .unwrap();
            let (reply, says) = any_body(subject, &mut random);
            let case = format!("{:?}, HTTP {status}, {reply:?}", subject.gateway);
            rig.next_call().reply(reply.status(status).after_running());

            let result = rig.served(&rig.shop).await;
            let received = rig.sandbox.take_received();
            assert!(
                received.first().is_some_and(Received::took_effect),
                "{case}"
            );
            if !(agrees && says == Says::Refused) {
                assert_eq!(received.len(), 1, "{case}");
            }
            if let (Err(error), true) = (result, !agrees || says == Says::Other) {
                assert!(error.outcome_unknown(), "{case}: {error}");
            }
        }
    }
}
