//! `kaifang shops`.

use std::{process::Command, time::Duration};

use kaifang::{Client, Kuaishou, Timestamp, oauth::Grant, store::SqliteStore};
use kaifang_sandbox::{Sandbox, credentials};
use serde_json::json;
use tempfile::{TempDir, tempdir};

use crate::process::{Run, against, kaifang};

struct Store {
    sandbox: Sandbox,
    folder: TempDir,
    ran_out: String,
}

impl Store {
    /// With a shop that is good, and one whose token has run out.
    fn new() -> Self {
        let folder = tempdir().unwrap();
        let fill = async {
            let store = SqliteStore::open(folder.path().join("a.db")).await?;
            let app = Kuaishou::new(credentials::KUAISHOU_KEY, credentials::KUAISHOU_SECRET);
            let app = Client::builder(app).store(store).build()?;
            let grant = |name| Grant::new("hidden-token").shop_name(name);
            let expiry: Timestamp = "2099-01-02 03:04:05".parse().unwrap();
            app.save_token("a", grant("小店\x1b").expires_at(expiry))
                .await?;
            app.save_token("bb", grant("Shop").expires_in(Duration::ZERO))
                .await
        };
        let runtime = tokio::runtime::Runtime::new().unwrap();
        let ran_out = runtime
            .block_on(fill)
            .unwrap()
            .expires_at()
            .unwrap()
            .to_string();
        let sandbox = Sandbox::start_blocking().unwrap();
        Self {
            sandbox,
            folder,
            ran_out,
        }
    }

    fn shops(&self, line: &str) -> Command {
        let mut command = against(&self.sandbox, ["shops", "--store", "a.db"]);
        command
            .args(line.split_whitespace())
            .current_dir(&self.folder);
        command
    }
}

#[test]
fn in_a_pipe_the_apps_shops_are_json_without_tokens() {
    let store = Store::new();
    assert_eq!(
        store.shops("kuaishou").run().succeeded().json(),
        json!([
            {"shop": "a", "name": "小店\x1b", "expires_at": "2099-01-02T03:04:05+08:00",
             "refresh_expires_at": null, "needs_consent": false},
            {"shop": "bb", "name": "Shop", "expires_at": store.ran_out,
             "refresh_expires_at": null, "needs_consent": true},
        ])
    );
    let other = store.shops("top").run().succeeded();
    assert_eq!(other.json(), json!([]));
    assert!(other.shows("kaifang login top"));
    store
        .shops("zhangzhongyun")
        .run()
        .failed(2, "has no tokens");
    assert!(store.sandbox.received().is_empty());
}

#[cfg(unix)]
#[test]
fn on_a_terminal_they_are_a_table() {
    let store = Store::new();
    let shown = crate::process::on_a_terminal(store.shops("快手"), Command::stdout);
    let ran_out = store.ran_out[..19].replace('T', " ");
    let expected = format!(
        "\
        PLATFORM  SHOP  NAME   TOKEN EXPIRES        REFRESH ENDS  CONSENT\r\n\
        kuaishou  a     小店\u{fffd}  2099-01-02 03:04:05  -             ok\r\n\
        kuaishou  bb    Shop   {ran_out}  -             needed\r\n"
    );
    assert_eq!(shown, expected);
}

#[test]
fn one_can_be_removed() {
    let store = Store::new();
    store.shops("kuaishou --remove a").run().succeeded();
    store
        .shops("kuaishou --remove a")
        .run()
        .failed(1, "no shop a");
    let left = store.shops("kuaishou").run().succeeded().json();
    assert_eq!((&left[0]["shop"], left.get(1)), (&json!("bb"), None));
}

#[test]
fn without_a_platform_every_app_that_is_set_up_is_looked_at() {
    let store = Store::new();
    let login = ["login", "ymatou", "--shop", "a", "--store", "a.db"];
    against(&store.sandbox, login)
        .current_dir(&store.folder)
        .run()
        .succeeded();
    let listed = || {
        let shops = store.shops("").run().succeeded().json();
        let shops = shops.as_array().unwrap().iter();
        json!(
            shops
                .map(|shop| [&shop["platform"], &shop["shop"]])
                .collect::<Vec<_>>()
        )
    };
    assert_eq!(
        listed(),
        json!([["kuaishou", "a"], ["kuaishou", "bb"], ["ymatou", "a"]])
    );
    store
        .shops("--remove a")
        .run()
        .failed(2, "name the platform");
    store.shops("--remove bb").run().succeeded();
    assert_eq!(listed(), json!([["kuaishou", "a"], ["ymatou", "a"]]));
    kaifang(["shops"]).run().failed(2, "KAIFANG_TOP_KEY");
}
