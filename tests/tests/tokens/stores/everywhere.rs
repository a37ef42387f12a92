//! Which tests run on which server. A new kind of server is tested by being listed.

use std::time::{Duration, Instant};

use futures_util::future::try_join_all;
use kaifang::{Client, RateLimit};
use kaifang_sandbox::{Fault, Gateway, Sandbox};
use kaifang_tests::{Any, open_store};

use super::conforms_at;
use super::failover::a_failover_that_leaves_connections_silent_loses_no_grant;
use super::listing::lists_a_hundred_thousand_shops;
use super::logins::a_wrong_password_is_refused_and_not_repeated;
use super::servers::Server;
use super::sql::{
    a_login_needs_only_four_rights_on_the_table,
    a_step_that_is_dropped_midway_leaves_nothing_for_the_next,
    every_call_carries_its_own_shops_token, no_setting_of_the_session_changes_a_byte,
    no_token_is_in_the_text_of_a_statement,
};
use super::sql::{
    a_name_is_never_cut_short, a_table_that_is_newer_or_foreign_is_refused_and_left_as_it_is,
    the_users_own_pool_serves_and_loses_a_connection_that_turned_read_only,
    workers_that_start_together_create_one_table,
};
use super::stalls::{
    a_locked_table_costs_few_connections, a_standby_that_is_down_costs_few_connections,
    locked_rows_cost_the_users_own_pool_few_connections,
};
use super::tls::{a_ca_file_or_a_distant_host_implies_a_check, tls_checks_the_certificate};
use crate::workers;

macro_rules! on {
    ($name:ident, SQL $server:expr, [$($test:ident),*]) => {
        on!($name, $server, all and [
            tls_checks_the_certificate,
            a_ca_file_or_a_distant_host_implies_a_check,
            a_failover_that_leaves_connections_silent_loses_no_grant,
            workers_that_start_together_create_one_table,
            a_table_that_is_newer_or_foreign_is_refused_and_left_as_it_is,
            a_step_that_is_dropped_midway_leaves_nothing_for_the_next,
            a_name_is_never_cut_short
            $(, $test)*
        ]);
    };
    ($name:ident, direct $which:literal, [$($test:ident),*]) => {
        on!($name, SQL Server::sql($which), [
            a_locked_table_costs_few_connections,
            locked_rows_cost_the_users_own_pool_few_connections,
            a_login_needs_only_four_rights_on_the_table,
            no_token_is_in_the_text_of_a_statement,
            no_setting_of_the_session_changes_a_byte,
            the_users_own_pool_serves_and_loses_a_connection_that_turned_read_only
            $(, $test)*
        ]);
    };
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
}

on!(postgres, direct "POSTGRES", [a_standby_that_is_down_costs_few_connections]);
on!(mariadb, direct "MARIADB", []);
on!(mysql, direct "MYSQL", []);
on!(pgbouncer, SQL Server::pooled(), [every_call_carries_its_own_shops_token]);
on!(
    slots,
    Server::slots(),
    [conforms, machines_share_limits_and_bans]
);
on!(
    login_without_time,
    Server::redis_as("~* +@all -time"),
    [machines_share_limits_and_bans]
);
on!(
    narrowest_login,
    Server::redis_as(super::super::rights::NEEDED),
    [conforms, machines_share_limits_and_bans]
);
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

/// With two limits, since a server with slots refuses a script whose keys are in several.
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
