//! The master changes while a refresh is on its way back with the only copy of a rotated grant.

use std::time::{Duration, Instant};

use kaifang::{Client, Error, Value};
use kaifang_sandbox::{Fault, Gateway, Sandbox};
use kaifang_tests::{Any, open_store};
use tokio::task::JoinHandle;
use tokio::time::timeout;

use super::nodes::Node;
use super::proxy::Proxy;
use super::servers::Server;
use crate::watched::shops;
use crate::{REFRESH, until};

/// A worker whose refresh of "tea" the gateway has made, and has yet to answer.
struct Refreshing {
    sandbox: Sandbox,
    app: Client<Any>,
    call: JoinHandle<Result<Value, Error>>,
}

async fn worker(sandbox: &Sandbox, url: &str) -> Client<Any> {
    let builder = Any::builder(Gateway::Kuaishou, sandbox.url());
    builder
        .store(open_store(url).await.unwrap())
        .build()
        .unwrap()
}

impl Refreshing {
    async fn start(url: &str) -> Self {
        let sandbox = Sandbox::start().await.unwrap();
        let app = worker(&sandbox, url).await;
        app.exchange_code(sandbox.oauth().consent("tea"))
            .await
            .unwrap();
        sandbox.oauth().expire("tea");
        sandbox
            .on(REFRESH)
            .once()
            .fault(Fault::Slow(Duration::from_secs(2)));
        let call = tokio::spawn(Any::seller(&app.shop("tea")));
        until(async || sandbox.oauth().refreshes("tea") == 1).await;
        Self { sandbox, app, call }
    }

    /// `url` leads to the new master.
    async fn assert_recovery(self, url: &str) {
        let (start, Self { sandbox, app, call }) = (Instant::now(), self);
        let (store, space) = (open_store(url).await.unwrap(), shops(Gateway::Kuaishou));
        let is_stored = async || {
            let text = store.get(&space, "tea").await.ok().flatten();
            text.is_some_and(|text| text.contains(r#""lease":null"#))
        };
        // Within the lease, after which the refresh would be made again.
        let stored = timeout(Duration::from_secs(25), until(is_stored)).await;
        stored.expect("the rotated grant never reached the new master");
        println!("stored {:?} after the failover", start.elapsed());
        call.await.unwrap().unwrap();

        // Past the grace, only the rotated grant works: for this worker, and then for another.
        sandbox.skew_clock(6 * 60);
        for app in [app, worker(&sandbox, url).await] {
            sandbox.oauth().expire("tea");
            assert_eq!(
                Any::seller(&app.shop("tea")).await.unwrap()["openId"],
                "tea"
            );
        }
        assert_eq!(sandbox.oauth().refreshes("tea"), 3);
    }
}

async fn behind_one_address(leave: fn(&Proxy, &Node, &Node)) {
    let old = Server::redis(false).await;
    let (new, proxy) = (old.nodes[0].replica().await, Proxy::start(old.port()).await);
    let refreshing = Refreshing::start(&old.url_at(proxy.port)).await;
    new.until_level_with(&old.nodes[0]).await;
    new.obey("REPLICAOF NO ONE");
    proxy.lead_to(new.port);
    leave(&proxy, &old.nodes[0], &new);
    refreshing.assert_recovery(&new.url("", "")).await;
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn redis_fails_over_and_leaves_the_old_connection_read_only() {
    behind_one_address(|_, old, new| old.follow(new)).await;
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn redis_fails_over_and_leaves_the_old_connection_silent() {
    behind_one_address(|proxy, _, _| proxy.silence_open_connections()).await;
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn a_worker_that_only_reads_leaves_a_master_that_turned_replica() {
    let (old, new) = (Server::redis(false).await, Server::redis(false).await);
    let proxy = Proxy::start(old.port()).await;
    let reader = open_store(&old.url_at(proxy.port)).await.unwrap();
    // The old master follows a server that never hears of the new one's writes.
    let stale = Node::start(false).await;
    proxy.lead_to(new.port());
    old.nodes[0].follow(&stale);
    let writer = open_store(&new.url).await.unwrap();
    writer.swap("a", "b", None, Some("c")).await.unwrap();
    until(async || reader.get("a", "b").await.is_ok_and(|text| text.is_some())).await;
}

pub async fn a_failover_that_leaves_connections_silent_loses_no_grant(server: &Server) {
    let proxy = Proxy::start(server.port()).await;
    let refreshing = Refreshing::start(&server.url_at(proxy.port)).await;
    proxy.silence_open_connections();
    refreshing.assert_recovery(&server.url).await;
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn sentinels_replace_a_silent_master_while_the_first_of_them_is_silent_too() {
    let old = Node::start(false).await;
    let new = old.replica().await;
    let [first, second] = [old.sentinel().await, old.sentinel().await];
    second
        .until_it_says("master-link-status\nok", "SENTINEL REPLICAS orders")
        .await;
    let url = first.url("+sentinel", &format!(",127.0.0.1:{}/orders", second.port));

    let refreshing = Refreshing::start(&url).await;
    new.until_level_with(&old).await;
    old.freeze();
    first.freeze();
    second.until_it_says("OK", "SENTINEL FAILOVER orders").await;
    let master = "SENTINEL GET-MASTER-ADDR-BY-NAME orders";
    second.until_it_says(&new.port.to_string(), master).await;
    refreshing.assert_recovery(&new.url("", "")).await;
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn a_cluster_replaces_the_one_node_that_the_url_names() {
    let nodes = Node::cluster(false, 1).await;
    let key = format!("kaifang:{}", shops(Gateway::Kuaishou));
    let slot: usize = nodes[0].ask(["CLUSTER", "KEYSLOT", &key]).parse().unwrap();
    let (old, new) = (&nodes[slot / 5_462], &nodes[3]);
    new.obey(&format!(
        "CLUSTER REPLICATE {}",
        old.ask(["CLUSTER", "MYID"])
    ));
    new.until_in_step().await;

    let refreshing = Refreshing::start(&old.url("+cluster", "")).await;
    new.until_level_with(old).await;
    old.freeze();
    new.obey("CLUSTER FAILOVER TAKEOVER");
    refreshing.assert_recovery(&new.url("+cluster", "")).await;
}

/// What `docs/stores.md` says of a replica that has the lease, but not the grant that came of it.
#[tokio::test]
#[ignore = "needs redis-server"]
async fn a_refresh_whose_end_a_replica_missed_is_made_again_within_the_grace() {
    let old = Server::redis(false).await;
    let new = old.nodes[0].replica().await;
    let Refreshing { sandbox, app, .. } = Refreshing::start(&old.url).await;
    new.until_level_with(&old.nodes[0]).await;
    new.obey("REPLICAOF NO ONE");
    Any::seller(&app.shop("tea")).await.unwrap();
    drop((app, old));

    let store = open_store(&new.url("", "")).await.unwrap();
    let builder = Any::builder(Gateway::Kuaishou, sandbox.url()).store(store.clone());
    let idle = builder
        .refresh_lease(Duration::from_secs(3))
        .build()
        .unwrap();
    let space = shops(Gateway::Kuaishou);
    let text = async || store.get(&space, "tea").await.unwrap().unwrap();
    until(async || text().await.contains(r#""lease":null"#)).await;
    sandbox.skew_clock(6 * 60);
    sandbox.oauth().expire("tea");
    assert_eq!(
        Any::seller(&idle.shop("tea")).await.unwrap()["openId"],
        "tea"
    );
}
