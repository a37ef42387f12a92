//! A SQL server that takes statements and does not finish them.

use std::sync::Arc;
use std::time::Duration;

use kaifang::store::{MySqlStore, PostgresStore, Store};
use kaifang_tests::open_store;
use sqlx::mysql::MySqlPoolOptions;
use sqlx::postgres::PgPoolOptions;
use tokio::task::JoinSet;
use tokio::time::{Instant, sleep};

use super::servers::{Server, Session};
use crate::until;

const WRITERS: usize = 32;

/// MySQL shows a statement's values in its list of sessions, which has trouble with an emoji.
const NEW: &str = "new 🍵";

/// Long enough for three rounds of timeouts.
const STALL: Duration = Duration::from_secs(17);

/// Runs `begin` as another program, and returns once writers have tried for a while. They go on.
async fn stall(server: &Server, store: &Arc<dyn Store>, begin: &str) -> (Session, JoinSet<()>) {
    for name in 0..WRITERS {
        store
            .swap("a", &name.to_string(), None, Some("old"))
            .await
            .unwrap();
    }
    let (mut other, mut counter) = (server.session().await, server.session().await);
    other.execute(begin).await;
    let writers = (0..WRITERS).map(|name| {
        let (store, name) = (Arc::clone(store), name.to_string());
        async move {
            while store
                .swap("a", &name, Some("old"), Some(NEW))
                .await
                .is_err()
            {
                sleep(Duration::from_millis(100)).await;
            }
        }
    });
    let writers = writers.collect();

    let (_, database) = server.url.rsplit_once('/').unwrap();
    let (end, mut most) = (Instant::now() + STALL, 0);
    while Instant::now() < end {
        most = most.max(counter.count_sessions(database).await - 2);
        sleep(Duration::from_millis(200)).await;
    }
    assert!(most <= 16, "the store held {most} connections");
    (other, writers)
}

async fn assert_recovery(store: &Arc<dyn Store>, writers: JoinSet<()>) {
    let finished = tokio::time::timeout(Duration::from_secs(60), writers.join_all());
    finished.await.expect("the store did not recover");
    let texts = store.list("a").await.unwrap();
    assert_eq!(
        texts.iter().filter(|(_, text)| text == NEW).count(),
        WRITERS
    );
}

pub async fn a_locked_table_costs_few_connections(server: &Server) {
    let store = open_store(&server.url).await.unwrap();
    let lock = if server.is_postgres() {
        "BEGIN; LOCK TABLE kaifang_records"
    } else {
        "LOCK TABLES kaifang_records WRITE"
    };
    let (other, writers) = stall(server, &store, lock).await;
    drop(other);
    assert_recovery(&store, writers).await;
}

pub async fn locked_rows_cost_the_users_own_pool_few_connections(server: &Server) {
    let store: Arc<dyn Store> = if server.is_postgres() {
        let pool = PgPoolOptions::new().max_connections(8).connect(&server.url);
        Arc::new(PostgresStore::from_pool(pool.await.unwrap()).await.unwrap())
    } else {
        let pool = MySqlPoolOptions::new()
            .max_connections(8)
            .connect(&server.url);
        Arc::new(MySqlStore::from_pool(pool.await.unwrap()).await.unwrap())
    };
    let lock = "BEGIN; SELECT 1 FROM kaifang_records FOR UPDATE";
    let (other, writers) = stall(server, &store, lock).await;
    drop(other);
    assert_recovery(&store, writers).await;
}

pub async fn a_standby_that_is_down_costs_few_connections(server: &Server) {
    let store = open_store(&server.url).await.unwrap();
    let end_all = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity
        WHERE datname = current_database() AND pid <> pg_backend_pid()";
    // A trigger reaches the connections that are open already.
    let wait = "CREATE FUNCTION wait() RETURNS trigger LANGUAGE plpgsql
             AS 'BEGIN SET LOCAL synchronous_commit = on; RETURN NULL; END';
         CREATE TRIGGER wait AFTER UPDATE ON kaifang_records EXECUTE FUNCTION wait()";
    let (mut other, writers) = stall(server, &store, wait).await;
    assert_eq!(store.list("a").await.unwrap().len(), WRITERS, "reads go on");

    let mend = "CREATE OR REPLACE FUNCTION wait() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN RETURN NULL; END'";
    other.execute(mend).await;
    other.execute(end_all).await;
    until(async || store.list("a").await.is_ok()).await;
    assert_recovery(&store, writers).await;
}
