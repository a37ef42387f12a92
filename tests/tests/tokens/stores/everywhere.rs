//! Which tests run on which server. A new kind of server is tested by being listed.

use std::time::{Duration, Instant};

use futures_util::future::try_join_all;
use kaifang::{Client, RateLimit};
use kaifang_sandbox::{Fault, Gateway, Sandbox};
use kaifang_tests::{Any, open_store};

use super::conforms_at;
use super::failover::a_failover_that_leaves_connections_silent_loses_no_grant;
use super::listing::lists_a_hundred_thousand_shops;
use super::logins::{a_wrong_password_is_refused_and_not_repeated, tls_checks_the_certificate};
use super::servers::Server;
use super::sql::{
    a_name_is_never_cut_short, a_table_that_is_newer_or_foreign_is_refused_and_left_as_it_is,
    the_users_own_pool_serves_and_loses_a_connection_that_turned_read_only,
    workers_that_start_together_create_one_table,
};
use crate::workers;

macro_rules! on {
    ($name:ident, $server:expr, [$($test:ident),+]) => {
        mod $name {
            use super::Server;

            $(
                #[tokio::test]
                #[ignore = "needs the servers of scripts/check-stores"]
                async fn $test() {
                    Box::pin(super::$test(&Box::pin($server).await)).await;
                }
            )+
        }
    };
    ($name:ident, $server:expr, all and [$($test:ident),*]) => {
        on!($name, $server, [
            conforms,
            eight_processes_cross_an_expiry_with_one_refresh,
            processes_keep_to_one_budget_across_a_restart,
            killing_workers_loses_no_grant,
            lists_a_hundred_thousand_shops,
            a_wrong_password_is_refused_and_not_repeated
            $(, $test)*
        ]);
    };
    ($name:ident, SQL $which:literal) => {
        on!($name, Server::sql($which), all and [
            tls_checks_the_certificate,
            a_failover_that_leaves_connections_silent_loses_no_grant,
            workers_that_start_together_create_one_table,
            a_table_that_is_newer_or_foreign_is_refused_and_left_as_it_is,
            a_name_is_never_cut_short,
            the_users_own_pool_serves_and_loses_a_connection_that_turned_read_only
        ]);
    };
}

on!(postgres, SQL "POSTGRES");
on!(mariadb, SQL "MARIADB");
on!(mysql, SQL "MYSQL");
on!(redis_tls, Server::redis(true), all and [tls_checks_the_certificate]);
on!(sentinel, Server::sentinel(false), all and [machines_share_limits_and_bans]);
on!(cluster, Server::cluster(false), all and [machines_share_limits_and_bans]);
on!(
    sentinel_tls,
    Server::sentinel(true),
    [conforms, tls_checks_the_certificate]
);
on!(
    cluster_tls,
    Server::cluster(true),
    [conforms, tls_checks_the_certificate]
);

async fn conforms(server: &Server) {
    conforms_at(&server.url).await;
}

async fn eight_processes_cross_an_expiry_with_one_refresh(server: &Server) {
    workers::cross_an_expiry(&server.url).await;
}

async fn processes_keep_to_one_budget_across_a_restart(server: &Server) {
    workers::share_a_budget(&server.url).await;
}

async fn killing_workers_loses_no_grant(server: &Server) {
    workers::survive_kills(&server.url, None).await;
}

/// With two limits, one script takes several keys, which a cluster allows only on one node.
async fn machines_share_limits_and_bans(server: &Server) {
    let sandbox = Sandbox::start().await.unwrap();
    let machine = async || {
        Any::builder(Gateway::Top, sandbox.url())
            .rate_limit(RateLimit::per_second(20))
            .rate_limit(RateLimit::per_second(100).for_method("taobao.time.get"))
            .store(open_store(&server.url).await.unwrap())
            .build()
            .unwrap()
    };
    let time = |app: &Client<Any>| app.untyped("taobao.time.get").call();
    let machines = [machine().await, machine().await, machine().await];
    let start = Instant::now();
    try_join_all(machines.iter().cycle().take(15).map(time))
        .await
        .unwrap();
    for (earlier, request) in (0..).zip(sandbox.take_received()) {
        assert!(request.at() - start >= Duration::from_millis(50) * earlier);
    }

    sandbox
        .on_any()
        .once()
        .fault(Fault::Ban(Duration::from_secs(3_600)));
    time(&machines[0]).await.unwrap_err();
    time(&machine().await).await.unwrap_err();
    assert_eq!(sandbox.received().len(), 1);
}
