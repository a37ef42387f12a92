//! What only the stores in a SQL server have: a table, and the user's own pool.

use futures_util::future::try_join_all;
use kaifang::store::{MySqlStore, PostgresStore, Store};
use kaifang_tests::open_store;
use sqlx::Executor;
use sqlx::mysql::MySqlPoolOptions;
use sqlx::postgres::PgPoolOptions;

use super::servers::Server;

pub async fn workers_that_start_together_create_one_table(server: &Server) {
    for _ in 0..3 {
        let stores = try_join_all((0..8).map(|_| open_store(&server.url)))
            .await
            .unwrap();
        let swaps = stores
            .iter()
            .map(|store| store.swap("a", "b", None, Some("c")));
        let swapped = try_join_all(swaps).await.unwrap();
        assert_eq!(swapped.into_iter().filter(|swapped| *swapped).count(), 1);
        server.execute("DROP TABLE kaifang_records").await;
    }
}

pub async fn a_table_that_is_newer_or_foreign_is_refused_and_left_as_it_is(server: &Server) {
    let store = open_store(&server.url).await.unwrap();
    for (format, cause) in [("2", "format 2, newer"), ("x", "damaged")] {
        server
            .execute(&format!("UPDATE kaifang_records SET text = '{format}'"))
            .await;
        let error = open_store(&server.url).await.err().unwrap();
        assert!(error.message().contains(cause), "{error}");
        assert_eq!(
            store.list("kaifang").await.unwrap(),
            [("format".into(), format.into())]
        );
    }

    let foreign = "DROP TABLE kaifang_records; CREATE TABLE kaifang_records (id INT)";
    server.execute(foreign).await;
    let error = open_store(&server.url).await.err().unwrap();
    assert!(error.message().contains("another program's"), "{error}");
    server
        .execute("INSERT INTO kaifang_records (id) VALUES (1)")
        .await;
}

pub async fn a_name_is_never_cut_short(server: &Server) {
    let store = open_store(&server.url).await.unwrap();
    let (long, too_long) = ("店".repeat(255), "店".repeat(500));
    assert!(store.swap("a", &long, None, Some("b")).await.unwrap());
    let error = store
        .swap("a", &too_long, None, Some("c"))
        .await
        .unwrap_err();
    assert!(error.to_string().contains("at most"), "{error}");
    assert_eq!(store.list("a").await.unwrap(), [(long, "b".into())]);
}

pub async fn the_users_own_pool_serves_and_loses_a_connection_that_turned_read_only(
    server: &Server,
) {
    let store: Box<dyn Store> = if server.is_postgres() {
        let pool = PgPoolOptions::new()
            .max_connections(1)
            .connect(&server.url)
            .await
            .unwrap();
        let store = PostgresStore::from_pool(pool.clone()).await.unwrap();
        pool.execute("SET default_transaction_read_only = on")
            .await
            .unwrap();
        Box::new(store)
    } else {
        let pool = MySqlPoolOptions::new()
            .max_connections(1)
            .connect(&server.url)
            .await
            .unwrap();
        pool.execute("SET autocommit = 0").await.unwrap();
        let error = MySqlStore::from_pool(pool.clone()).await.unwrap_err();
        assert!(error.message().contains("autocommit"), "{error}");
        pool.execute("SET autocommit = 1").await.unwrap();
        let store = MySqlStore::from_pool(pool.clone()).await.unwrap();
        pool.execute("SET SESSION TRANSACTION READ ONLY")
            .await
            .unwrap();
        Box::new(store)
    };
    let error = store
        .swap("a", "b", None, Some("hunter2"))
        .await
        .unwrap_err();
    assert!(!format!("{error} {error:?}").contains("hunter2"));
    assert!(store.swap("a", "b", None, Some("c")).await.unwrap());
    let other = open_store(&server.url).await.unwrap();
    assert_eq!(other.get("a", "b").await.unwrap().as_deref(), Some("c"));
}
