//! A thousand shops at once. `benches/shops.rs` has ten times as many, and a clock.

use std::time::Duration;

use kaifang::store::{RedisStore, SqliteStore};
use kaifang_tests::crowd::{Backlog, Expiry, limit_scripts};

use crate::redis::Redis;

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn shops_that_expire_together_all_get_through_with_few_tokens_unstored() {
    let folder = tempfile::tempdir().unwrap();
    let store = SqliteStore::open(folder.path().join("tokens.db")).await;
    let expiry = Expiry::of(1_000, store.unwrap()).await;
    assert_eq!(
        (expiry.failed, expiry.rotated, expiry.stored),
        (0, 1_000, 1_000)
    );
    assert!((1..=48).contains(&expiry.most_unstored), "{expiry:?}");
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn shops_share_the_apps_lane_in_order_with_few_scripts() {
    for (machines, shops) in [(1, 1_000), (8, 400)] {
        let (redis, mut stores) = (Redis::start().await, Vec::new());
        for _ in 0..machines {
            stores.push(RedisStore::connect(&redis.url).await.unwrap());
        }
        let backlog = Backlog::of(shops, stores).await;

        let scripts = limit_scripts(&redis.url);
        assert!((shops..=3 * shops).contains(&scripts), "{scripts} scripts");
        assert!(backlog.most_displaced <= 100, "{backlog:?}");
        let gaps = u32::try_from(shops - 1).unwrap();
        assert!(
            backlog.took >= Duration::from_millis(10) * gaps,
            "{backlog:?}"
        );
    }
}
