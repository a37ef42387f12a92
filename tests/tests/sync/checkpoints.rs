//! The stored form of a checkpoint, and going on from one.

use std::time::Duration;

use futures_util::{FutureExt, StreamExt};
use kaifang::{Kuaishou, Timestamp, Top, Ymatou};
use kaifang_apis::orders::{Checkpoint, Orders};
use kaifang_sandbox::{Gateway, Sandbox, seed};

use crate::shop::{
    DAY, HOUR, SECOND, Shop, Version, ago, drain, empty, later, let_the_second_end,
    on_each_platform,
};

/// Users have these in their databases. Add to the list; never edit it.
const VERSION_1: [&str; 4] = [
    r#"{"version":1,"platform":"top","from":"2024-11-20T00:00:00+08:00"}"#,
    r#"{"version":1,"platform":"ymatou","to":"2024-11-22T00:00:00+08:00","from":"2024-11-20T00:00:00+08:00","window":{"end":"2024-11-21T00:00:00+08:00","place":"start","mark":"2024-11-20T00:00:00+08:00","seen":[],"taken":[["7104300007405429239",1732066200000]]}}"#,
    r#"{"version":1,"platform":"zhangzhongyun","shop":"channel 1024","from":"2024-11-20T00:00:00+08:00","window":{"end":"2024-11-21T00:00:00+08:00","place":{"page":2},"total":120,"seen":[["1001",1732066200000]],"taken":[]}}"#,
    r#"{"version":1,"platform":"kuaishou","shop":"shop f1b2","from":"2024-11-20T00:00:00.25+08:00","window":{"end":"2024-11-27T00:00:00.25+08:00","place":{"cursor":"1732066200000_7"},"mark":"2024-11-20T09:30:00+08:00","seen":[["7",1732066200000]],"taken":[]}}"#,
];

#[test]
fn version_1_is_read_and_written_as_it_always_was() {
    for json in VERSION_1 {
        let checkpoint: Checkpoint = serde_json::from_str(json).unwrap();
        assert_eq!(serde_json::to_string(&checkpoint).unwrap(), json);
        assert_eq!(json.parse::<Checkpoint>().unwrap().to_string(), json);
    }
}

#[tokio::test]
async fn version_1_means_what_it_always_did() {
    let sandbox = empty(Gateway::Ymatou).await;
    let times = [
        "2024-11-20 09:30",
        "2024-11-20 09:30",
        "2024-11-21 23:59:59",
        "2024-11-22",
    ];
    let ids = times.map(|time| sandbox.orders(Gateway::Ymatou).add(time.parse().unwrap()));
    assert_eq!(ids[0], seed::ORDER + 6);
    let resume = |checkpoint| Orders::of(&sandbox.ymatou()).resume(checkpoint).unwrap();

    let read = drain::<Ymatou>(&mut resume(VERSION_1[1].parse().unwrap())).await;
    assert_eq!(
        read.iter().map(|version| version.0).collect::<Vec<_>>(),
        ids[1..3]
    );
}

#[tokio::test]
async fn version_1_goes_on_backward_from_the_middle_of_a_page_of_trades() {
    let (sandbox, from) = (empty(Gateway::Top).await, ago(DAY));
    for second in 0..250 {
        sandbox
            .orders(Gateway::Top)
            .add(later(from, second * SECOND));
    }
    let (truth, end) = (Top::truth(&sandbox), later(from, HOUR));
    let stored = |rows: &[Version]| -> Vec<_> {
        let rows = rows.iter();
        rows.map(|(id, at)| (id.to_string(), at.unix_millis()))
            .collect()
    };
    let checkpoint = serde_json::json!({
        "version": 1, "platform": "top", "from": from, "to": end,
        "window": {"end": end, "place": {"page": 2}, "total": 250, "mark": truth[49].1,
            "seen": stored(&truth[..50]), "taken": stored(&truth[50..70])},
    });

    let orders = Orders::of(&sandbox.top()).resume(checkpoint.to_string().parse().unwrap());
    assert_eq!(drain::<Top>(&mut orders.unwrap()).await, truth[70..]);
}

#[test]
fn a_newer_or_damaged_checkpoint_is_refused_by_name() {
    let cases = [
        (
            r#"{"from":{"new":"shape"},"version":2}"#.to_owned(),
            "has version 2",
        ),
        (r#"{"page":3}"#.to_owned(), "not an order checkpoint"),
        ("[1]".to_owned(), "not an order checkpoint"),
        (
            r#"{"version":1}"#.to_owned(),
            "damaged: missing field `platform`",
        ),
        (
            VERSION_1[2].replace(r#""page":2"#, r#""page":0"#),
            "damaged",
        ),
        (VERSION_1[1].replace("11-21", "11-19"), "damaged"),
        (VERSION_1[1].replace("11-22", "11-20"), "damaged"),
        (VERSION_1[3].replace("11-20T09", "11-28T09"), "damaged"),
    ];
    for (json, reason) in cases {
        let parsed = json.parse::<Checkpoint>().unwrap_err().to_string();
        let deserialized = serde_json::from_str::<Checkpoint>(&json)
            .unwrap_err()
            .to_string();
        assert!(
            parsed.contains(reason) && deserialized.contains(reason),
            "{json}: {parsed}"
        );
    }
}

#[tokio::test]
async fn a_checkpoint_of_another_list_or_grown_too_old_is_refused_by_name() {
    let sandbox = Sandbox::start().await.unwrap();
    let stored = |index: usize| VERSION_1[index].parse::<Checkpoint>().unwrap();
    let of_channel = || Orders::of(&sandbox.zhangzhongyun());
    let cases = [
        (
            Orders::of(&sandbox.ymatou()).resume(stored(0)).err(),
            "for top, not for ymatou",
        ),
        (
            of_channel().channel_id(7).resume(stored(2)).err(),
            "for channel 1024, not for channel 7",
        ),
        (
            of_channel().resume(stored(2)).err(),
            "for channel 1024, not for an unnamed shop",
        ),
        (
            Orders::of(&sandbox.kuaishou().shop("c9"))
                .resume(stored(3))
                .err(),
            "not for shop c9",
        ),
        (
            Orders::of(&sandbox.top()).resume(stored(0)).err(),
            "too old",
        ),
    ];
    for (error, reason) in cases {
        let error = error.expect(reason);
        assert!(error.message().contains(reason), "{error}");
    }
}

#[tokio::test]
async fn a_checkpoint_of_one_bare_token_serves_another_only_if_the_shop_is_named() {
    let sandbox = Sandbox::start().await.unwrap();
    let of = |token: &str| Orders::of(&sandbox.top().with_token(token));
    let stored = of("first").since(ago(DAY)).unwrap().checkpoint().clone();
    assert!(!stored.to_string().contains("first"));
    assert!(of("first").resume(stored.clone()).is_ok());
    let error = of("second").resume(stored.clone()).unwrap_err();
    assert!(error.message().contains("`shop_name`"), "{error}");

    let named = of("second").shop_name("a").resume(stored).unwrap();
    let resume = |name| {
        of("third")
            .shop_name(name)
            .resume(named.checkpoint().clone())
    };
    assert!(resume("a").is_ok());
    let error = resume("b").unwrap_err();
    assert_eq!(
        error.message(),
        "the checkpoint is for shop a, not for shop b"
    );

    // Release 0.1 stored nothing of the token, so its checkpoint takes the first that resumes it.
    let old = serde_json::json!({"version": 1, "platform": "top", "from": ago(DAY)});
    let taken = of("first")
        .resume(old.to_string().parse().unwrap())
        .unwrap();
    assert!(of("second").resume(taken.checkpoint().clone()).is_err());
}

#[tokio::test]
async fn a_window_whose_start_has_grown_too_old_goes_on_from_the_last_order() {
    let sandbox = empty(Gateway::Kuaishou).await;
    let (from, mark, end) = (ago(91 * DAY), ago(88 * DAY), ago(84 * DAY));
    let [read, unread] = [mark, mark].map(|time| sandbox.orders(Gateway::Kuaishou).add(time));
    let seen = [(read.to_string(), mark.unix_millis())];
    let checkpoint = serde_json::json!({
        "version": 1, "platform": "kuaishou", "from": from, "to": end,
        "window": {"end": end, "place": {"cursor": "old"}, "mark": mark, "seen": seen, "taken": []},
    });

    let orders = Orders::of(&sandbox.kuaishou()).resume(checkpoint.to_string().parse().unwrap());
    assert_eq!(
        drain::<Kuaishou>(&mut orders.unwrap()).await,
        [(unread, mark)]
    );
}

#[tokio::test]
async fn each_run_from_the_last_checkpoint_gives_what_has_happened_since() {
    async fn check<P: Shop>() {
        let sandbox = empty(P::GATEWAY).await;
        let (shop, client) = (sandbox.orders(P::GATEWAY), P::client(&sandbox));
        let id = shop.add(ago(HOUR));
        let builder = || Orders::of(&client).hold_back(Duration::ZERO);
        let mut orders = builder().since(ago(DAY)).unwrap();
        assert_eq!(drain::<P>(&mut orders).await, P::truth(&sandbox));

        shop.touch(id, Timestamp::now());
        shop.add(Timestamp::now());
        let_the_second_end().await;
        let mut orders = builder().resume(orders.checkpoint().clone()).unwrap();
        let unchanged = usize::from(!P::IS_LISTED_BY_CHANGE);
        let mut read = drain::<P>(&mut orders).await;
        read.sort_unstable();
        assert_eq!(read, P::truth(&sandbox)[unchanged..]);

        let mut orders = builder().resume(orders.checkpoint().clone()).unwrap();
        assert_eq!(drain::<P>(&mut orders).await, []);
    }
    on_each_platform!(check);
}

#[tokio::test]
async fn the_stream_is_lazy_can_be_spawned_and_survives_a_dropped_read() {
    let sandbox = empty(Gateway::Top).await;
    for second in 0..150 {
        sandbox
            .orders(Gateway::Top)
            .add(ago(HOUR + second * SECOND));
    }
    let mut orders = Orders::of(&Top::client(&sandbox))
        .since(ago(2 * HOUR))
        .unwrap();
    assert!(sandbox.received().is_empty());

    assert!(orders.next_page().now_or_never().is_none());
    assert_eq!(
        tokio::spawn(orders.map(Result::unwrap).count())
            .await
            .unwrap(),
        150
    );
}
