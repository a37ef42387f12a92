//! What a released version stored must open for ever, and what cannot be read must be left alone.

use std::fs;
use std::path::Path;

use kaifang::store::{MemoryStore, RedisStore, SqliteStore, Store};
use kaifang::{ErrorKind, Timestamp};
use kaifang_sandbox::{Gateway, Sandbox};
use kaifang_tests::Any;

use crate::redis::Redis;
use crate::watched::shops;

const FORMAT_1: &str = include_str!("../../cases/store_format_1.sql");

/// With its count of calls moved to a day that has not passed.
fn restore(file: &Path) -> rusqlite::Connection {
    let today = (Timestamp::now().unix_millis() / 1_000 + 8 * 3_600) / 86_400;
    let dump = FORMAT_1.replace("20777", &(today + 1).to_string());
    let connection = rusqlite::Connection::open(file).unwrap();
    connection.execute_batch(&dump).unwrap();
    connection
}

#[tokio::test]
async fn a_store_of_format_1_opens_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tokens.db");
    restore(&path);
    assert_opens_whole(SqliteStore::open(&path).await.unwrap()).await;
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn a_redis_of_format_1_opens_whole() {
    let (redis, dump) = (Redis::start().await, restore(":memory:".as_ref()));
    let mut server = ::redis::Client::open(&*redis.url).unwrap();
    let mut fields = dump
        .prepare("SELECT 'kaifang:' || space, name, text FROM records")
        .unwrap();
    for field in fields.query_map([], |row| row.try_into()).unwrap() {
        let field: (String, String, String) = field.unwrap();
        ::redis::cmd("HSET").arg(field).exec(&mut server).unwrap();
    }
    assert_opens_whole(RedisStore::connect(&redis.url).await.unwrap()).await;
}

async fn assert_opens_whole(store: impl Store) {
    let sandbox = Sandbox::start().await.unwrap();
    let app = Any::builder(Gateway::Kuaishou, sandbox.url())
        .store(store)
        .daily_budget(1_000)
        .build()
        .unwrap();
    let [gone, tea] = &app.shops().await.unwrap()[..] else {
        panic!("two shops are stored")
    };
    assert!(gone.needs_consent() && !tea.needs_consent());
    assert_eq!(
        (tea.name(), tea.scopes()),
        (Some("茶铺"), &["merchant_order".to_owned()][..])
    );
    assert_eq!(tea.expires_at(), "2100-01-01T00:00:00Z".parse().ok());
    assert_eq!(
        tea.refresh_expires_at(),
        "2100-01-02T00:00:00Z".parse().ok()
    );
    app.with_app_token().load_token().await.unwrap();

    assert_eq!(
        Any::seller(&app.shop("tea")).await.unwrap()["openId"],
        "sandbox-shop"
    );
    assert_eq!(
        Any::seller(&app.shop("tea")).await.unwrap_err().kind(),
        ErrorKind::QuotaExhausted
    );
}

#[tokio::test]
async fn a_file_that_is_newer_damaged_or_foreign_is_refused_and_left_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let database = |name: &str, sql: &str| {
        let path = folder.path().join(name);
        rusqlite::Connection::open(&path)
            .unwrap()
            .execute_batch(sql)
            .unwrap();
        fs::read(path).unwrap()
    };
    let whole = database("whole", FORMAT_1);
    let mut scribbled = whole.clone();
    scribbled[4_096..4_200].fill(0xff);
    for (bytes, cause) in [
        (
            database(
                "newer",
                &FORMAT_1.replace("user_version = 1", "user_version = 2"),
            ),
            "format 2, newer",
        ),
        (
            database("foreign", "CREATE TABLE orders (id)"),
            "another program's",
        ),
        (b"shop,token\ntea,abc\n".to_vec(), "damaged"),
        (whole[..5_000].to_vec(), "damaged"),
        (scribbled, "damaged"),
    ] {
        let path = folder.path().join("tokens.db");
        fs::write(&path, &bytes).unwrap();
        let error = SqliteStore::open(&path).await.unwrap_err();
        assert!(
            error.message().contains("tokens.db") && error.message().contains(cause),
            "{error}"
        );
        assert!(fs::read(&path).unwrap() == bytes, "{cause}");
    }
}

#[tokio::test]
async fn a_record_that_is_newer_or_damaged_is_refused_and_never_overwritten() {
    let sandbox = Sandbox::start().await.unwrap();
    for (text, cause, can_be_removed) in [
        (
            r#"{"version":2,"secret":"hunter2"}"#,
            "format 2, newer",
            false,
        ),
        (r#"{"version":1,"tokens":"hunter2"}"#, "damaged", true),
        (
            r#"{"version":1,"tokens":{"access_token":"hunter2"#,
            "damaged",
            true,
        ),
    ] {
        let (store, space) = (MemoryStore::new(), shops(Gateway::Kuaishou));
        store.swap(&space, "tea", None, Some(text)).await.unwrap();
        let app = Any::builder(Gateway::Kuaishou, sandbox.url())
            .store(store.clone())
            .build()
            .unwrap();

        let called = Any::seller(&app.shop("tea")).await.unwrap_err();
        for error in [
            called,
            app.shops().await.unwrap_err(),
            app.save_token("tea", "new").await.unwrap_err(),
        ] {
            let text = error.to_string();
            assert_eq!(error.kind(), ErrorKind::Store);
            assert!(
                text.contains("`tea`") && text.contains(cause) && !text.contains("hunter2"),
                "{text}"
            );
        }
        assert_eq!(
            store.get(&space, "tea").await.unwrap().as_deref(),
            Some(text)
        );
        assert_eq!(app.remove_shop("tea").await.is_ok(), can_be_removed);
    }
}
