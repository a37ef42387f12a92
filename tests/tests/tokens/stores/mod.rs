//! One conformance test for every store, and beside it what differs between them.

mod encryption;
mod everywhere;
mod failover;
mod listing;
mod logins;
mod nodes;
mod proxy;
mod rights;
mod servers;
mod sql;
mod stalls;
mod tls;

use std::sync::Arc;

use kaifang::store::{MemoryStore, Store};
use kaifang_tests::open_store;

use crate::redis::Redis;

/// Where `scripts/check-stores` has put a server or its certificates.
fn from_the_script(what: &str) -> String {
    let name = format!("KAIFANG_TEST_{what}");
    std::env::var(&name).unwrap_or_else(|_| panic!("no {name}: run scripts/check-stores"))
}

/// `one` and `other` are two connections to the same empty store.
async fn conforms(one: Arc<dyn Store>, other: Arc<dyn Store>) {
    let awkward = "店 \"a\":*%'\0\n\\'\\x00\x1a?$1*/--\\";
    for (space, name, text) in [
        ("a", "b", "text"),
        (awkward, awkward, awkward),
        ("a", "", ""),
    ] {
        for (old, new, swaps, then) in [
            (None, None, true, None),
            (Some(text), Some("next"), false, None),
            (Some(text), None, false, None),
            (None, Some(text), true, Some(text)),
            (None, Some("next"), false, Some(text)),
            (None, None, false, Some(text)),
            (Some("wrong"), None, false, Some(text)),
            (Some(text), Some(text), true, Some(text)),
            (Some(text), Some("next"), true, Some("next")),
            (Some("next"), None, true, None),
        ] {
            assert_eq!(
                one.swap(space, name, old, new).await.unwrap(),
                swaps,
                "{old:?} to {new:?}"
            );
            assert_eq!(other.get(space, name).await.unwrap().as_deref(), then);
        }
    }

    for (space, name) in [("x", "1"), ("x", "2"), ("x:1", "3"), ("X", "4")] {
        one.swap(space, name, None, Some(space)).await.unwrap();
    }
    let mut listed = other.list("x").await.unwrap();
    listed.sort();
    assert_eq!(listed, [("1".into(), "x".into()), ("2".into(), "x".into())]);
    assert_eq!(other.list("y").await.unwrap(), []);

    // A collation would take several of these for one, as names, spaces or texts.
    let alike = [
        "Shop", "shop", "shop ", "shop\0", "shöp", "ｓhop", "🍵", "🧵",
    ];
    for word in alike {
        assert!(one.swap("alike", word, None, Some(word)).await.unwrap());
        assert!(one.swap(word, "n", None, Some(word)).await.unwrap());
    }
    for word in alike {
        assert_eq!(other.list(word).await.unwrap(), [("n".into(), word.into())]);
        let swapped = other.swap("alike", "shop", Some(word), Some("next")).await;
        assert_eq!(swapped.unwrap(), word == "shop", "{word:?}");
        other
            .swap("alike", "shop", Some("next"), Some("shop"))
            .await
            .unwrap();
    }
    assert_eq!(other.list("alike").await.unwrap().len(), alike.len());

    let long = "长".repeat(100_000);
    one.swap("a", "long", None, Some(&long)).await.unwrap();
    assert!(other.get("a", "long").await.unwrap() == Some(long));

    let counters = [one.clone(), other, one.clone()].map(|store| {
        tokio::spawn(async move {
            let mut added = 0;
            while added < 30 {
                let old = store.get("count", "n").await.unwrap();
                let new = old
                    .as_ref()
                    .map_or(1, |count| count.parse::<u32>().unwrap() + 1)
                    .to_string();
                added += u32::from(
                    store
                        .swap("count", "n", old.as_deref(), Some(&new))
                        .await
                        .unwrap(),
                );
            }
        })
    });
    futures_util::future::try_join_all(counters).await.unwrap();
    assert_eq!(one.get("count", "n").await.unwrap().as_deref(), Some("90"));
}

async fn conforms_at(address: &str) {
    // On a busy machine, a debug build's handshakes can outlast a store's few seconds.
    let open = async || {
        let mut tries = 1;
        loop {
            match Box::pin(open_store(address)).await {
                Err(error) if error.message().contains("time") && tries < 5 => tries += 1,
                store => return store.unwrap(),
            }
        }
    };
    let (one, other) = tokio::join!(open(), open());
    Box::pin(conforms(one, other)).await;
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn memory_conforms() {
    let store = MemoryStore::new();
    conforms(Arc::new(store.clone()), Arc::new(store)).await;
}

#[tokio::test]
async fn sqlite_conforms() {
    let folder = tempfile::tempdir().unwrap();
    conforms_at(folder.path().join("店 铺?.db").to_str().unwrap()).await;
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn redis_conforms() {
    conforms_at(&Redis::start().await.url).await;
}

#[cfg(unix)]
#[tokio::test]
async fn only_its_owner_can_read_a_sqlite_store() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    let touched = folder.path().join("touched.db");
    std::fs::write(&touched, "").unwrap();
    std::fs::set_permissions(&touched, PermissionsExt::from_mode(0o644)).unwrap();
    for path in [folder.path().join("new.db"), touched] {
        open_store(path.to_str().unwrap()).await.unwrap();
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    }
}

#[tokio::test]
async fn a_locked_sqlite_store_does_not_block_the_runtime() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tokens.db");
    let store = open_store(path.to_str().unwrap()).await.unwrap();
    let other_process = rusqlite::Connection::open(&path).unwrap();
    other_process.execute_batch("BEGIN EXCLUSIVE").unwrap();

    // This runtime has one thread, so the lock is released only if the swap leaves it free.
    let (swapped, ()) = tokio::join!(store.swap("a", "b", None, Some("c")), async {
        tokio::time::sleep(std::time::Duration::from_millis(50)).await;
        other_process.execute_batch("COMMIT").unwrap();
    });
    assert!(swapped.unwrap());
}

#[tokio::test]
async fn sqlite_changes_that_wait_together_share_a_commit() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tokens.db");
    let store = open_store(path.to_str().unwrap()).await.unwrap();
    // SQLite counts its commits in the file's header.
    let commits = || u32::from_be_bytes(std::fs::read(&path).unwrap()[24..28].try_into().unwrap());
    let before = commits();
    let other_process = rusqlite::Connection::open(&path).unwrap();
    other_process.execute_batch("BEGIN EXCLUSIVE").unwrap();

    let names: Vec<_> = (0..1_000).map(|number| (number / 2).to_string()).collect();
    let swaps = names
        .iter()
        .map(|name| store.swap("a", name, None, Some("b")));
    let (swapped, ()) = tokio::join!(futures_util::future::try_join_all(swaps), async {
        tokio::time::sleep(std::time::Duration::from_millis(50)).await;
        other_process.execute_batch("COMMIT").unwrap();
    });
    assert_eq!(swapped.unwrap(), [true, false].repeat(500));
    assert!(commits() - before <= 10, "{} commits", commits() - before);
}
