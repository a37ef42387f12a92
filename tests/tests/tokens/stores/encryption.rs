//! Tokens encrypted at rest.

use std::sync::Arc;

use kaifang::store::{MemoryStore, SqliteStore, Store, StoreKey};
use kaifang::{Client, Error, ErrorKind};
use kaifang_sandbox::credentials::KUAISHOU_KEY;
use kaifang_sandbox::{Gateway, Sandbox};
use kaifang_tests::Any;
use serde_json::Value;

use crate::watched::shops;

/// Written by Python's `cryptography`, under the key of 32 bytes of 1.
const FORMAT_2: &str = include_str!("../../../cases/store_format_2.json");

struct Rig {
    sandbox: Sandbox,
    store: Arc<dyn Store>,
}

fn key(byte: u8) -> StoreKey {
    [byte; 32].into()
}

impl Rig {
    async fn on(store: impl Store) -> Self {
        Self {
            sandbox: Sandbox::start().await.unwrap(),
            store: Arc::new(store),
        }
    }

    /// With "tea" and "silk", stored under this key.
    async fn new(current: Option<u8>) -> Self {
        let rig = Self::on(MemoryStore::new()).await;
        for shop in ["tea", "silk"] {
            let code = rig.sandbox.oauth().consent(shop);
            rig.worker(current, None).exchange_code(code).await.unwrap();
        }
        rig
    }

    fn worker(&self, current: Option<u8>, old: Option<u8>) -> Client<Any> {
        let mut builder = Any::builder(Gateway::Kuaishou, self.sandbox.url());
        if let Some(byte) = current {
            builder = builder.store_key(key(byte));
        }
        if let Some(byte) = old {
            builder = builder.old_store_key(key(byte));
        }
        builder.store(self.store.clone()).build().unwrap()
    }

    async fn refresh(&self, app: &Client<Any>, shop: &str) {
        self.sandbox.oauth().expire(shop);
        assert_eq!(Any::seller(&app.shop(shop)).await.unwrap()["openId"], shop);
    }

    async fn text(&self, shop: &str) -> String {
        let text = self.store.get(&shops(Gateway::Kuaishou), shop).await;
        text.unwrap().unwrap()
    }

    async fn put(&self, space: &str, name: &str, text: &str) {
        let old = self.store.get(space, name).await.unwrap();
        self.store
            .swap(space, name, old.as_deref(), Some(text))
            .await
            .unwrap();
    }

    /// The id of the key that a shop is under.
    async fn key_of(&self, shop: &str) -> Option<String> {
        let record: Value = serde_json::from_str(&self.text(shop).await).unwrap();
        let key = record["key"].as_str().map(str::to_owned);
        assert_eq!(record["version"], if key.is_some() { 2 } else { 1 });
        key
    }

    async fn contents(&self) -> Vec<(String, String)> {
        let mut all = Vec::new();
        for kind in ["shops", "app", "refreshes", "key"] {
            all.extend(
                self.store
                    .list(&format!("kuaishou:{KUAISHOU_KEY}:{kind}"))
                    .await
                    .unwrap(),
            );
        }
        all.sort();
        all
    }
}

fn id(byte: u8) -> String {
    key(byte).id().to_owned()
}

#[tokio::test]
async fn no_token_is_stored_in_the_clear() {
    let rig = Rig::new(Some(1)).await;
    let app = rig.worker(Some(1), None);
    rig.refresh(&app, "tea").await;
    app.with_app_token().load_token().await.unwrap();
    let contents = format!("{:?}", rig.contents().await);
    let token = rig
        .sandbox
        .received()
        .iter()
        .rev()
        .find_map(|call| call.token().map(str::to_owned));
    assert!(
        !contents.contains(&token.unwrap()) && !contents.contains("_token"),
        "{contents}"
    );
    assert_eq!(app.shops().await.unwrap().len(), 2);
}

#[tokio::test]
async fn a_record_of_format_2_opens() {
    let rig = Rig::on(MemoryStore::new()).await;
    rig.put(&shops(Gateway::Kuaishou), "tea", FORMAT_2).await;
    let shop = rig.worker(Some(1), None).shop("tea");
    assert_eq!(Any::seller(&shop).await.unwrap()["openId"], "sandbox-shop");
}

#[tokio::test]
async fn records_stay_in_format_1_until_they_are_written_with_a_key() {
    let rig = Rig::new(None).await;
    rig.refresh(&rig.worker(None, None), "tea").await;
    assert_eq!(
        (rig.key_of("tea").await, rig.contents().await.len()),
        (None, 2)
    );

    rig.refresh(&rig.worker(Some(1), None), "tea").await;
    assert_eq!(
        (rig.key_of("tea").await, rig.key_of("silk").await),
        (Some(id(1)), None)
    );
}

#[tokio::test]
async fn one_call_encrypts_a_file_and_leaves_no_token_in_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tokens.db");
    let rig = Rig::on(SqliteStore::open(&path).await.unwrap()).await;
    let (plain, keyed) = (rig.worker(None, None), rig.worker(Some(1), None));
    for number in 0..40 {
        plain
            .save_token(format!("shop-{number}"), "hunter2")
            .await
            .unwrap();
    }
    let has_a_token =
        || String::from_utf8_lossy(&std::fs::read(&path).unwrap()).contains("hunter2");
    assert!(has_a_token());

    assert!(
        plain
            .encrypt_store()
            .await
            .unwrap_err()
            .message()
            .contains("`store_key`")
    );
    assert_eq!(keyed.encrypt_store().await.unwrap(), 40);
    assert_eq!(keyed.encrypt_store().await.unwrap(), 0);
    assert!(!has_a_token());
    assert_eq!(keyed.shops().await.unwrap().len(), 40);
}

#[tokio::test]
async fn a_key_is_changed_while_workers_go_on() {
    let rig = Rig::new(Some(1)).await;
    let (warned, moved) = (rig.worker(Some(1), Some(2)), rig.worker(Some(2), Some(1)));
    rig.refresh(&moved, "tea").await;
    rig.refresh(&warned, "tea").await;
    rig.refresh(&moved, "silk").await;
    assert_eq!(
        (rig.key_of("tea").await, rig.key_of("silk").await),
        (Some(id(1)), Some(id(2)))
    );

    assert_eq!(moved.encrypt_store().await.unwrap(), 1);
    let done = rig.worker(Some(2), None);
    rig.refresh(&done, "tea").await;
    done.save_token("new", "token").await.unwrap();

    // A worker that only has it as an old key puts nothing back into the clear.
    rig.refresh(&rig.worker(None, Some(2)), "tea").await;
    assert_eq!(rig.key_of("tea").await, Some(id(2)));
}

#[tokio::test]
async fn an_old_key_can_go_once_every_shop_has_been_refreshed() {
    let rig = Rig::new(Some(1)).await;
    for shop in ["tea", "silk"] {
        rig.refresh(&rig.worker(Some(2), Some(1)), shop).await;
    }
    let done = rig.worker(Some(2), None);
    done.save_token("new", "token").await.unwrap();
    assert_eq!(done.shops().await.unwrap().len(), 3);
}

#[tokio::test]
async fn a_wrong_or_missing_key_is_named_and_changes_nothing() {
    let rig = Rig::new(Some(1)).await;
    let (before, code) = (rig.contents().await, rig.sandbox.oauth().consent("new"));
    rig.sandbox.take_received();
    for (given, flaw) in [(Some(2), "key is wrong"), (None, "key is missing")] {
        let app = rig.worker(given, None);
        let mut errors: Vec<Error> = vec![
            Any::seller(&app.shop("tea")).await.unwrap_err(),
            app.with_app_token().load_token().await.unwrap_err(),
            app.shops().await.unwrap_err(),
            app.remove_shop("tea").await.unwrap_err(),
            app.save_token("tea", "token").await.unwrap_err(),
            app.save_token("new", "token").await.unwrap_err(),
            app.exchange_code(&code).await.unwrap_err(),
        ];
        if given.is_some() {
            errors.push(app.encrypt_store().await.unwrap_err());
        }
        for error in errors {
            assert!(
                error.message().contains(flaw) && error.message().contains(&id(1)),
                "{error}"
            );
            assert_eq!(
                (error.kind(), error.needs_consent(), error.retry_after()),
                (ErrorKind::Store, false, None)
            );
        }
    }
    assert_eq!(
        (rig.contents().await, rig.sandbox.received().len()),
        (before, 0)
    );
    rig.worker(Some(1), None).exchange_code(code).await.unwrap();
}

#[tokio::test]
async fn a_cipher_text_that_is_moved_or_altered_is_damaged() {
    let (rig, space) = (Rig::new(Some(1)).await, shops(Gateway::Kuaishou));
    let teas = rig.text("tea").await;
    let with_sealed = |change: fn(&str) -> String| {
        let mut record: Value = serde_json::from_str(&teas).unwrap();
        record["sealed"] = change(record["sealed"].as_str().unwrap()).into();
        record.to_string()
    };
    for (shop, text) in [
        ("silk", teas.clone()),
        (
            "tea",
            with_sealed(|sealed| format!("AAAAAAAA{}", &sealed[8..])),
        ),
        ("tea", with_sealed(|sealed| sealed[..8].to_owned())),
        ("tea", with_sealed(|_| "密".to_owned())),
        ("tea", teas.replace("\"sealed\"", "\"s\"")),
    ] {
        rig.put(&space, shop, &text).await;
        let error = Any::seller(&rig.worker(Some(1), None).shop(shop))
            .await
            .unwrap_err();
        assert!(
            error.message().contains("damaged") && !error.needs_consent(),
            "{error}"
        );
    }

    rig.put(&shops(Gateway::Top), "tea", &teas).await;
    let builder = Any::builder(Gateway::Top, rig.sandbox.url()).store_key(key(1));
    let other_app = builder.store(rig.store.clone()).build().unwrap();
    assert!(
        other_app
            .shops()
            .await
            .unwrap_err()
            .message()
            .contains("damaged")
    );
}

#[test]
fn a_key_is_read_as_it_is_pasted_and_never_shown() {
    let digits = "ab".repeat(32);
    for pasted in [format!(" {digits}\r\n"), digits.to_uppercase()] {
        let parsed: StoreKey = pasted.parse().unwrap();
        assert_eq!(parsed.id(), id(0xab));
        assert!(!format!("{parsed:?}").contains("abab") && !format!("{parsed:?}").contains("171,"));
    }
    for (pasted, flaw) in [
        (digits[1..].to_owned(), "this has 63"),
        (String::new(), "this has 0"),
        (format!("0x{digits}"), "character 2"),
        (format!("abab密{digits}"), "character 5"),
    ] {
        let text = pasted.parse::<StoreKey>().unwrap_err().to_string();
        assert!(text.contains(flaw) && !text.contains("abab"), "{text}");
    }
}

#[tokio::test]
async fn a_record_under_a_dropped_key_is_found_before_a_code_is_spent() {
    let rig = Rig::new(Some(1)).await;
    rig.refresh(&rig.worker(Some(2), Some(1)), "silk").await;
    let (hasty, code) = (
        rig.worker(Some(2), None),
        rig.sandbox.oauth().consent("tea"),
    );
    for error in [
        hasty.exchange_code(&code).await.unwrap_err(),
        hasty.save_token("tea", "token").await.unwrap_err(),
    ] {
        assert!(
            error.message().contains(key(1).id()) && !error.message().contains("memory"),
            "{error}"
        );
    }
    rig.worker(Some(2), Some(1))
        .exchange_code(code)
        .await
        .unwrap();
}

#[tokio::test]
async fn a_store_that_answers_with_another_shops_record_is_not_believed() {
    let rig = Rig::new(None).await;
    rig.put(&shops(Gateway::Kuaishou), "tea", &rig.text("silk").await)
        .await;
    let error = Any::seller(&rig.worker(None, None).shop("tea"))
        .await
        .unwrap_err();
    assert!(
        error.kind() == ErrorKind::Store && error.message().contains("another"),
        "{error}"
    );
}
