//! Redis logins with too few rights.

use kaifang::{ErrorKind, RateLimit};
use kaifang_sandbox::{Gateway, Sandbox};
use kaifang_tests::{Any, open_store};

use super::logins::assert_refused;
use super::servers::Server;

/// As `docs/stores.md` gives them.
pub const NEEDED: &str = "~kaifang:* +eval +hget +hset +hdel +hlen +hgetall +hscan +zadd +zscore \
    +zrangebyscore +zremrangebyscore +pttl +pexpireat +persist";

#[test]
fn the_manual_lists_the_rights_that_are_tested() {
    assert!(include_str!("../../../../docs/stores.md").contains(NEEDED));
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn a_login_that_can_never_run_the_scripts_is_refused_at_once() {
    for lacking in ["@scripting", "@sortedset", "hset"] {
        let server = Server::redis_as(&format!("~* +@all -{lacking}")).await;
        assert_refused(open_store(&server.url).await.err(), "ZADD");
    }
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn a_limit_that_a_login_may_not_share_fails_its_calls() {
    let server = Server::redis_as("~kaifang:*:shops +@all").await;
    let sandbox = Sandbox::start().await.unwrap();
    let app = Any::builder(Gateway::Top, sandbox.url())
        .rate_limit(RateLimit::per_second(10).for_method("taobao.limited"))
        .store(open_store(&server.url).await.unwrap())
        .build()
        .unwrap();
    for _ in 0..2 {
        let error = app.untyped("taobao.limited").call().await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Store, "{error}");
        app.untyped("taobao.time.get").call().await.unwrap();
    }
    assert_eq!(sandbox.received().len(), 2);
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn a_ban_of_years_that_release_0_1_left_is_dropped() {
    let (server, sandbox) = (Server::redis(false).await, Sandbox::start().await.unwrap());
    let key = format!("kaifang:top:{}:bans", kaifang_sandbox::credentials::TOP_KEY);
    assert_eq!(
        server.nodes[0].ask(["ZADD", &key, "4102444800000000", "app"]),
        "1"
    );
    let builder = Any::builder(Gateway::Top, sandbox.url());
    let app = builder
        .store(open_store(&server.url).await.unwrap())
        .build()
        .unwrap();
    app.untyped("taobao.time.get").call().await.unwrap();
}
