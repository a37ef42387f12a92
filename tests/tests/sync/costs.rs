//! What a sound list costs.

use kaifang::{Client, Douyin, Kuaishou, Pinduoduo, Top, Ymatou, Zhangzhongyun};

use crate::lists::{List, NewOrders, OrderChanges, RefundChanges, drain};
use crate::shop::{DAY, HOUR, Shop, ago, empty, later};

/// The calls for two hours with 0, 100, 550 and 3,000 rows, at random times.
async fn calls<L: List>(at_once: u32) -> [usize; 4] {
    let mut calls = [0, 100, 550, 3_000];
    for count in &mut calls {
        let (sandbox, from) = (empty(L::Shop::GATEWAY).await, ago(DAY));
        let (rows, mut rng) = (L::rows(&sandbox), fastrand::Rng::with_seed(7));
        for _ in 0..*count {
            rows.add(later(from, rng.i64(0..2 * HOUR)), "fixed");
        }
        let (app, token) = L::Shop::app();
        let app = Client::builder(app)
            .base_url(sandbox.url())
            .read_ahead(at_once, 16);
        let reader = L::reader(&app.build().unwrap().with_token(token)).by(L::BY);
        let mut reader = reader.between(from, later(from, 2 * HOUR)).unwrap();
        assert_eq!(drain::<L>(&mut reader).await.len(), *count);
        *count = sandbox.received().len();
    }
    calls
}

/// The second figures are what release 0.1 took for the same rows.
async fn assert_no_dearer(at_once: u32, percent: usize) {
    let cases = [
        (calls::<OrderChanges<Top>>(at_once).await, [1, 1, 7, 31]),
        (calls::<RefundChanges<Top>>(at_once).await, [1, 1, 11, 50]),
        (calls::<OrderChanges<Douyin>>(at_once).await, [1, 1, 7, 31]),
        (
            calls::<OrderChanges<Pinduoduo>>(at_once).await,
            [4, 4, 12, 36],
        ),
        (calls::<NewOrders<Pinduoduo>>(at_once).await, [1, 1, 11, 50]),
        (
            calls::<RefundChanges<Pinduoduo>>(at_once).await,
            [4, 4, 11, 50],
        ),
        (
            calls::<OrderChanges<Kuaishou>>(at_once).await,
            [1, 2, 11, 60],
        ),
        (
            calls::<RefundChanges<Kuaishou>>(at_once).await,
            [1, 1, 6, 30],
        ),
        (calls::<NewOrders<Ymatou>>(at_once).await, [1, 2, 6, 31]),
        (
            calls::<NewOrders<Zhangzhongyun>>(at_once).await,
            [1, 1, 6, 30],
        ),
    ];
    let is_no_dearer =
        |(now, then): &([usize; 4], [usize; 4])| (0..4).all(|n| now[n] * 100 <= then[n] * percent);
    assert!(cases.iter().all(is_no_dearer), "{cases:?}");
}

#[tokio::test]
async fn a_sound_list_takes_no_more_calls_than_in_the_first_release() {
    assert_no_dearer(1, 100).await;
}

#[tokio::test]
async fn reading_ahead_takes_at_most_a_quarter_more() {
    assert_no_dearer(8, 125).await;
}
