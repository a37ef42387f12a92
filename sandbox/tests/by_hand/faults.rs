//! Faults, and what the record says of them.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::{Duration, Instant, SystemTime};

use kaifang_sandbox::{Fault, Gateway, Received, seed};
use reqwest::RequestBuilder;

use crate::caller::{Caller, HOUR, reply, status};

const ADD_STOCK: &str = "taobao.item.quantity.update";

fn add_one(caller: &Caller) -> RequestBuilder {
    let (item, sku) = (seed::ITEM.to_string(), seed::SKU.to_string());
    caller.top(
        ADD_STOCK,
        &[
            ("num_iid", &item),
            ("sku_id", &sku),
            ("quantity", "1"),
            ("type", "2"),
        ],
    )
}

#[tokio::test]
async fn the_record_says_whether_a_faulted_write_took_effect() {
    let caller = Caller::start().await;
    for (fault, http_status, applied) in [
        (Fault::Quota, Some(200), false),
        (Fault::Unavailable, Some(200), false),
        (Fault::StatusBefore(502), Some(502), false),
        (Fault::StatusAfter(504), Some(504), true),
        (Fault::DropBefore, None, false),
        (Fault::DropAfter, None, true),
        (Fault::Slow(Duration::from_millis(1)), Some(200), true),
        (Fault::Ban(Duration::MAX), Some(200), false),
    ] {
        let stock = || caller.sandbox.stock(Gateway::Top, seed::SKU).unwrap();
        let before = stock();
        caller.sandbox.on(ADD_STOCK).once().fault(fault);
        let response = add_one(&caller).send().await;

        assert_eq!(
            response.ok().map(|response| response.status().as_u16()),
            http_status,
            "{fault:?}"
        );
        assert_eq!(stock() - before, u64::from(applied), "{fault:?}");
        let [received] = &caller.sandbox.take_received()[..] else {
            panic!("not one request")
        };
        assert_eq!(
            (received.fault(), received.took_effect()),
            (Some(fault), applied)
        );
    }
}

#[tokio::test]
async fn a_dropped_connection_carries_not_one_byte() {
    let caller = Caller::start().await;
    caller.sandbox.on_any().fault(Fault::DropAfter);
    let mut stream =
        TcpStream::connect(caller.sandbox.url().trim_start_matches("http://")).unwrap();
    let query = caller.top_query("taobao.time.get", &[]);
    write!(
        stream,
        "GET /router/rest?{query} HTTP/1.1\r\nHost: sandbox\r\n\r\n"
    )
    .unwrap();
    let mut answer = String::new();
    stream.read_to_string(&mut answer).unwrap();
    assert_eq!(answer, "");
}

#[tokio::test]
async fn a_ban_holds_for_its_method_alone() {
    let caller = Caller::start().await;
    caller
        .sandbox
        .on(ADD_STOCK)
        .once()
        .fault(Fault::Ban(Duration::from_millis(600_500)));
    let banned = reply(add_one(&caller)).await;
    assert_eq!(
        banned["error_response"]["sub_msg"],
        "This ban will last for 601 more seconds"
    );
    assert_eq!(reply(add_one(&caller)).await["error_response"]["code"], 7);
    assert!(reply(caller.top("taobao.time.get", &[])).await["time"].is_string());
    let during: Vec<_> = caller
        .sandbox
        .received()
        .iter()
        .map(Received::during_ban)
        .collect();
    assert_eq!(during, [false, true, false]);
}

#[tokio::test]
async fn a_ban_ends_after_its_length() {
    let (caller, length) = (Caller::start().await, Duration::from_millis(50));
    caller
        .sandbox
        .on(ADD_STOCK)
        .once()
        .fault(Fault::Ban(length));
    reply(add_one(&caller)).await;
    tokio::time::sleep(length).await;
    assert_eq!(reply(add_one(&caller)).await["item"]["num"], 151);
}

#[tokio::test]
async fn a_slow_reply_comes_no_sooner_than_stated() {
    let (caller, delay) = (Caller::start().await, Duration::from_millis(100));
    caller.sandbox.on_any().fault(Fault::Slow(delay));
    let sent = Instant::now();
    reply(add_one(&caller)).await;
    assert!(sent.elapsed() >= delay);
}

#[tokio::test]
async fn one_seed_gives_one_pattern_of_faults() {
    let caller = Caller::start().await;
    let mut patterns = Vec::new();
    for seed in [1, 1, 2] {
        caller.sandbox.clear_script();
        caller
            .sandbox
            .on_any()
            .at_rate(0.2, seed)
            .faults([502, 503].map(Fault::StatusBefore));
        let mut pattern = Vec::new();
        for _ in 0..200 {
            pattern.push(status(caller.top("taobao.time.get", &[])).await);
        }
        patterns.push(pattern);
    }
    assert_eq!(patterns[0], patterns[1]);
    assert_ne!(patterns[0], patterns[2]);
    let count = |wanted| {
        patterns[0]
            .iter()
            .filter(|status| **status == wanted)
            .count()
    };
    assert!((140..180).contains(&count(200)) && count(502) > 0 && count(503) > 0);
}

#[tokio::test]
async fn a_skewed_clock_refuses_the_true_time_and_shows_in_the_date_header() {
    let caller = Caller::start().await;
    caller.sandbox.skew_clock(HOUR);
    let response = caller.top("taobao.time.get", &[]).send().await.unwrap();
    let date = httpdate::parse_http_date(response.headers()["date"].to_str().unwrap()).unwrap();
    assert!((3500..=3600).contains(&date.duration_since(SystemTime::now()).unwrap().as_secs()));
    assert!(response.text().await.unwrap().contains("Invalid timestamp"));

    let corrected = caller.top(
        "taobao.time.get",
        &[("timestamp", &caller.civil_ago(-HOUR))],
    );
    assert!(reply(corrected).await["time"].is_string());
    for extreme in [i64::MIN, i64::MAX] {
        caller.sandbox.skew_clock(extreme);
        assert_eq!(status(caller.top("taobao.time.get", &[])).await, 200);
    }
}
