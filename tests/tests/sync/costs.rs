//! What a sound list costs.

use kaifang::{Douyin, Kuaishou, Pinduoduo, Top, Ymatou, Zhangzhongyun};

use crate::lists::{List, NewOrders, OrderChanges, RefundChanges, drain};
use crate::shop::{DAY, HOUR, Shop, ago, empty, later};

/// The calls for two hours with 0, 100, 550 and 3,000 rows, at random times.
async fn calls<L: List>() -> [usize; 4] {
    let mut calls = [0, 100, 550, 3_000];
    for count in &mut calls {
        let (sandbox, from) = (empty(L::Shop::GATEWAY).await, ago(DAY));
        let (rows, mut rng) = (L::rows(&sandbox), fastrand::Rng::with_seed(7));
        for _ in 0..*count {
            rows.add(later(from, rng.i64(0..2 * HOUR)), "fixed");
        }
        let reader = L::reader(&L::Shop::client(&sandbox)).by(L::BY);
        let mut reader = reader.between(from, later(from, 2 * HOUR)).unwrap();
        assert_eq!(drain::<L>(&mut reader).await.len(), *count);
        *count = sandbox.received().len();
    }
    calls
}

/// The second figures are what release 0.1 took for the same rows.
#[tokio::test]
async fn a_sound_list_takes_no_more_calls_than_in_the_first_release() {
    let cases = [
        (calls::<OrderChanges<Top>>().await, [1, 1, 7, 31]),
        (calls::<RefundChanges<Top>>().await, [1, 1, 11, 50]),
        (calls::<OrderChanges<Douyin>>().await, [1, 1, 7, 31]),
        (calls::<OrderChanges<Pinduoduo>>().await, [4, 4, 12, 36]),
        (calls::<NewOrders<Pinduoduo>>().await, [1, 1, 11, 50]),
        (calls::<RefundChanges<Pinduoduo>>().await, [4, 4, 11, 50]),
        (calls::<OrderChanges<Kuaishou>>().await, [1, 2, 11, 60]),
        (calls::<RefundChanges<Kuaishou>>().await, [1, 1, 6, 30]),
        (calls::<NewOrders<Ymatou>>().await, [1, 2, 6, 31]),
        (calls::<NewOrders<Zhangzhongyun>>().await, [1, 1, 6, 30]),
    ];
    let is_no_dearer = |(now, then): &([usize; 4], [usize; 4])| (0..4).all(|n| now[n] <= then[n]);
    assert!(cases.iter().all(is_no_dearer), "{cases:?}");
}
