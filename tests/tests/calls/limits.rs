//! Bans, rate limits and the daily budget.

use std::time::{Duration, Instant};

use futures_util::future::try_join_all;
use kaifang::{ErrorKind, RateLimit};
use kaifang_sandbox::{Fault, Gateway, Received, Reply};
use kaifang_tests::Any;

use crate::Rig;

const HOUR: Duration = Duration::from_secs(3_600);

#[tokio::test]
async fn a_ban_is_waited_out_by_every_call_that_it_covers() {
    let rig = Rig::new(Gateway::Top).await;
    rig.next_call().fault(Fault::Ban(Duration::from_secs(1)));
    let banned = tokio::spawn(rig.write());
    // Once the gateway has spoken, a call that is not covered gives the client time to hear it.
    while rig.arrivals() == 0 {
        tokio::task::yield_now().await;
    }
    rig.read().await.unwrap();

    try_join_all((0..20).map(|_| rig.write())).await.unwrap();
    banned.await.unwrap().unwrap();
    let received = rig.sandbox.received();
    assert_eq!(received.len(), 23);
    assert!(!received.iter().any(Received::during_ban));
}

#[tokio::test]
async fn a_ban_longer_than_the_deadline_fails_at_once_and_spares_the_gateway() {
    let rig = Rig::new(Gateway::Top).await;
    rig.next_call().fault(Fault::Ban(HOUR));
    assert_eq!(rig.write().await.unwrap_err().retry_after(), Some(HOUR));

    let error = rig.write().await.unwrap_err();
    assert_eq!(
        (error.kind(), error.outcome_unknown()),
        (ErrorKind::RateLimited, false)
    );
    assert!(
        error
            .retry_after()
            .is_some_and(|left| left > HOUR / 2 && left <= HOUR)
    );
    assert_eq!(rig.arrivals(), 1);
}

#[tokio::test]
async fn a_ban_covers_the_method_the_shop_or_the_app_as_its_code_says() {
    // Whether it reaches the same shop's other method, and another shop's same method.
    for (code, sub_code, covered) in [
        (
            7,
            "accesscontrol.limited-by-api-access-count",
            [false, true],
        ),
        (
            7,
            "accesscontrol.limited-by-app-api-access-count",
            [false, true],
        ),
        (4, "", [true, false]),
        (8, "", [true, true]),
    ] {
        let rig = Rig::new(Gateway::Top).await;
        let ban = Reply::detailed_error(
            code,
            "Limited",
            sub_code,
            "This ban will last for 601 more seconds",
        );
        rig.next_call().reply(ban);
        rig.write().await.unwrap_err();

        let other_shop = rig
            .shop
            .with_token("another")
            .untyped(rig.endpoint("write"))
            .call()
            .await;
        let results = [rig.read().await, other_shop];
        let held =
            results.map(|result| result.is_err_and(|error| error.kind() == ErrorKind::RateLimited));
        assert_eq!(held, covered, "{code} {sub_code}");
    }
}

#[tokio::test]
async fn a_limit_with_no_stated_wait_is_tried_again_even_for_a_write() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    rig.sandbox
        .on_any()
        .times(2)
        .reply(Reply::error(9, "Exceed qps limit, KEY [x]"));
    rig.write().await.unwrap();
    assert_eq!(rig.arrivals(), 3);
}

#[tokio::test]
async fn a_retry_after_header_is_a_stated_wait() {
    let date = ("date", "Fri, 20 Nov 2026 01:30:00 GMT");
    for wait in ["3600", "Fri, 20 Nov 2026 02:30:00 GMT"] {
        let client = Any::builder(Gateway::Kuaishou, "http://127.0.0.1")
            .build()
            .unwrap();
        let reply = http::Response::builder()
            .status(429)
            .header(date.0, date.1)
            .header("retry-after", wait);
        let error = client
            .open::<()>(&"open.x".into(), &reply.body("").unwrap())
            .unwrap_err();
        assert_eq!(error.retry_after(), Some(HOUR));
    }
}

#[tokio::test]
async fn calls_are_spaced_to_a_rate_limit() {
    let rig = Rig::with(Gateway::Kuaishou, |builder| {
        builder.rate_limit(RateLimit::per_second(100))
    })
    .await;
    let start = Instant::now();
    try_join_all((0..30).map(|_| rig.read())).await.unwrap();
    for (earlier, request) in (0..).zip(rig.sandbox.received()) {
        assert!(request.at() - start >= Duration::from_millis(10) * earlier);
    }
}

#[tokio::test]
async fn a_rate_limit_holds_back_only_the_calls_that_it_covers() {
    let hourly = || RateLimit::new(1, HOUR);
    let write = Any::method(Gateway::Top, "write");
    // After one write: whether the shop may write, may read, and another shop may write.
    for (limit, allowed) in [
        (hourly(), [false, false, false]),
        (hourly().for_method(&write), [false, true, false]),
        (hourly().for_each_shop(), [false, false, true]),
        (
            hourly().for_method(&write).for_each_shop(),
            [false, true, true],
        ),
    ] {
        let rig = Rig::with(Gateway::Top, |builder| builder.rate_limit(limit.clone())).await;
        rig.write().await.unwrap();
        let other_shop = rig.shop.with_token("another").untyped(&*write).call();
        let results = [rig.write().await, rig.read().await, other_shop.await];
        let sent =
            results.map(|result| !result.is_err_and(|error| error.retry_after() > Some(HOUR / 2)));
        assert_eq!(sent, allowed, "{limit:?}");
    }
}

#[tokio::test]
async fn zhangzhongyun_stops_at_a_thousand_attempts_a_day() {
    kaifang_tests::clear_of_midnight().await;
    let rig = Rig::new(Gateway::Zhangzhongyun).await;
    rig.sandbox.on_any().times(3).fault(Fault::Unavailable);
    for _ in 0..997 {
        rig.read().await.unwrap();
    }
    let error = rig.read().await.unwrap_err();
    assert_eq!(
        (error.kind(), rig.arrivals()),
        (ErrorKind::QuotaExhausted, 1_000)
    );

    let opens = rig
        .shop
        .now()
        .checked_add(error.retry_after().unwrap())
        .unwrap();
    assert!(opens.to_string().contains("T00:00:"), "{opens}");
}

#[tokio::test]
async fn a_budget_can_be_set_on_any_platform_and_counts_only_what_is_sent() {
    kaifang_tests::clear_of_midnight().await;
    let rig = Rig::with(Gateway::Top, |builder| builder.daily_budget(2)).await;
    let unsendable = rig.shop.untyped("not a method").call().await;
    assert_eq!(unsendable.unwrap_err().kind(), ErrorKind::InvalidRequest);

    let results = futures_util::future::join_all((0..10).map(|_| rig.read())).await;
    assert_eq!((results.iter().flatten().count(), rig.arrivals()), (2, 2));
}

#[tokio::test]
async fn one_huge_retry_after_bans_a_method_for_an_hour() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    let reply = kaifang_sandbox::Reply::raw(429, [("retry-after", "315360000")], "");
    rig.next_call().reply(reply);
    for most in [86_400, 3_600] {
        let wait = rig.read().await.unwrap_err().retry_after().unwrap();
        assert!((most - 600..=most).contains(&wait.as_secs()), "{wait:?}");
    }
    assert_eq!(rig.arrivals(), 1);
}
