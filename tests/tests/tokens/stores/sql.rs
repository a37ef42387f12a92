//! What only the stores in a SQL server have: a table, and the user's own pool.

use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::{join_all, try_join_all};
use kaifang::store::{MySqlStore, PostgresStore, Store};
use kaifang_sandbox::{Gateway, Sandbox};
use kaifang_tests::{Any, Trace, open_store};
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

pub async fn no_setting_of_the_session_changes_a_byte(server: &Server) {
    let store: Arc<dyn Store> = if server.is_postgres() {
        let pool = PgPoolOptions::new().max_connections(1);
        let pool = pool.connect(&server.url).await.unwrap();
        let settings = "SET standard_conforming_strings = off; SET bytea_output = escape;
            SET default_transaction_isolation = serializable";
        pool.execute(settings).await.unwrap();
        Arc::new(PostgresStore::from_pool(pool).await.unwrap())
    } else {
        let pool = MySqlPoolOptions::new().max_connections(1);
        let pool = pool.connect(&server.url).await.unwrap();
        let settings = "SET sql_mode = 'ANSI,NO_BACKSLASH_ESCAPES', NAMES gbk";
        pool.execute(settings).await.unwrap();
        Arc::new(MySqlStore::from_pool(pool).await.unwrap())
    };
    Box::pin(super::conforms(
        store,
        open_store(&server.url).await.unwrap(),
    ))
    .await;
}

pub async fn a_step_that_is_dropped_midway_leaves_nothing_for_the_next(server: &Server) {
    let store = open_store(&server.url).await.unwrap();
    let other = open_store(&server.url).await.unwrap();
    for polls in 1..=6 {
        let name = &polls.to_string();
        for mut step in [
            store
                .swap("dropped", name, None, Some("x"))
                .map(drop)
                .boxed(),
            store.get("kaifang", "format").map(drop).boxed(),
        ] {
            store.list("a").await.unwrap();
            for _ in 0..polls {
                if (&mut step).now_or_never().is_some() {
                    break;
                }
                tokio::time::sleep(Duration::from_millis(20)).await;
            }
        }
        assert_eq!(store.get("a", name).await.unwrap(), None);
        assert!(store.swap("a", name, None, Some(name)).await.unwrap());
        assert_eq!(other.get("a", name).await.unwrap().as_ref(), Some(name));
    }
}

pub async fn a_login_needs_only_four_rights_on_the_table(server: &Server) {
    open_store(&server.url).await.unwrap();
    let (_, name) = server.url.rsplit_once('/').unwrap();
    let password = if server.is_postgres() {
        "PASSWORD"
    } else {
        "IDENTIFIED BY"
    };
    let grant = format!(
        "CREATE USER {name} {password} 'hunter2';
         GRANT SELECT, INSERT, UPDATE, DELETE ON kaifang_records TO {name}"
    );
    server.execute(&grant).await;
    super::conforms_at(&server.url.replace("//erp:", &format!("//{name}:"))).await;
}

/// The driver and the server both log the text of statements.
pub async fn no_token_is_in_the_text_of_a_statement(server: &Server) {
    let store = open_store(&server.url).await.unwrap();
    let trace = Trace::start();
    for (old, new) in [(None, Some("hunter2")), (Some("hunter2"), None)] {
        assert!(store.swap("a", "b", old, new).await.unwrap());
    }
    let text = trace.text();
    assert!(text.contains("DELETE FROM kaifang_records"), "{text}");
    assert!(
        !text.contains("hunter2") && !text.contains(&hex::encode("hunter2")),
        "{text}"
    );
}

pub async fn every_call_carries_its_own_shops_token(server: &Server) {
    const SHOPS: usize = 300;
    const UNCACHED: &str = "?statement-cache-capacity=0";
    let sandbox = Sandbox::start().await.unwrap();
    let ids: Vec<_> = (0..SHOPS).map(|number| format!("shop-{number}")).collect();
    let worker = |store| {
        Any::builder(Gateway::Kuaishou, sandbox.url())
            .store(store)
            .build()
            .unwrap()
    };
    let open = async |query| open_store(&format!("{}{query}", server.url)).await.unwrap();
    let app = worker(open(UNCACHED).await);
    for id in &ids {
        app.exchange_code(sandbox.oauth().consent(id))
            .await
            .unwrap();
    }

    for query in [UNCACHED, ""] {
        let (lister, stores) = (
            worker(open(query).await),
            [open(query).await, open(query).await],
        );
        let (wrong, failed, short) = (Cell::new(0), Cell::new(0), Cell::new(0));
        let calling = stores.iter().map(async |store| {
            for ids in ids.chunks(100).cycle().take(6) {
                // A new client has no token in its cache.
                let app = worker(store.clone());
                join_all(
                    ids.iter()
                        .map(async |id| match Any::seller(&app.shop(id)).await {
                            Ok(seller) if seller["openId"] == **id => {}
                            Ok(_) => wrong.update(|count| count + 1),
                            Err(_) => failed.update(|count| count + 1),
                        }),
                )
                .await;
            }
        });
        let listing = async {
            loop {
                let is_whole = lister.shops().await.is_ok_and(|shops| shops.len() == SHOPS);
                short.update(|count| count + usize::from(!is_whole));
            }
        };
        tokio::select! {
            _ = join_all(calling) => {}
            never = listing => never,
        }
        let counts = [wrong, failed, short].map(Cell::into_inner);
        assert_eq!(
            counts, [0; 3],
            "wrong tokens, failures and short lists with {query:?}"
        );
    }
}
