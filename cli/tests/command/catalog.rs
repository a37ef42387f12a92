//! `kaifang catalog`, and `kaifang generate` with a method's name.

use std::{fs, path::PathBuf, process::Command};

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::process::{Ended, Run, kaifang};

const ITEM: &str = include_str!("descriptions/item_seller_get.json");
const RATES: &str = include_str!("descriptions/traderates_get.json");

/// A user's working folder, with their data folder in it.
struct Home(TempDir);

impl Home {
    /// With a folder `found` that is laid out as a repository might be.
    fn new() -> Self {
        let home = Self(tempdir().unwrap());
        home.write("found/assets/json/item/a.json", ITEM);
        home.write("found/评价/B.JSON", RATES);
        home.write("found/package.json", r#"{"name":"x","version":"1"}"#);
        home.write("found/tsconfig.json", "{ // a comment\n}");
        home.write("found/list.json", "[1]");
        home.write("found/._a.json", [0, 5, 22, 7]);
        home.write("found/README.md", "Descriptions.");
        home
    }

    fn with_catalog() -> Self {
        let home = Self::new();
        home.run("catalog add found").succeeded();
        home
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn command(&self, line: &str) -> Command {
        let mut command = kaifang(line.split(' '));
        command
            .env("XDG_DATA_HOME", self.path("data"))
            .current_dir(&self.0);
        command
    }

    fn run(&self, line: &str) -> Ended {
        self.command(line).run()
    }

    fn git(&self, line: &str) {
        let mut git = Command::new("git");
        // Inside a Git hook, these would point at the developer's own repository.
        for name in ["GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"] {
            git.env_remove(name);
        }
        git.args(["-c", "user.name=a", "-c", "user.email=a@example.com"])
            .args(["-c", "commit.gpgsign=false"])
            .args(line.split(' '))
            .current_dir(self.path("found"))
            .run()
            .succeeded();
    }

    fn search(&self, words: &str) -> Vec<String> {
        let found = self.run(&format!("catalog search {words}")).succeeded();
        let found: Vec<Value> = serde_json::from_value(found.json()).unwrap();
        let name = |found: &Value| found["method"].as_str().unwrap().to_owned();
        found.iter().map(name).collect()
    }
}

fn tally(added: u8, renewed: u8, unchanged: u8, passed_over: u8) -> Value {
    json!({ "added": added, "renewed": renewed, "unchanged": unchanged, "passed_over": passed_over })
}

#[test]
fn descriptions_are_found_at_any_depth_and_other_json_is_passed_over() {
    let home = Home::new();
    let first = home.run("catalog add found").succeeded();
    assert_eq!(first.json(), tally(2, 0, 0, 3));
    assert!(!first.shows("warning"), "{first:#?}");

    home.write(
        "found/assets/json/item/a.json",
        ITEM.replace("读取", "取得"),
    );
    let second = home.run("catalog add found").succeeded();
    assert_eq!(second.json(), tally(0, 1, 1, 3));

    fs::remove_dir_all(home.path("found")).unwrap();
    assert_eq!(home.search("取得"), ["taobao.item.seller.get"]);
}

#[test]
fn a_broken_or_rival_description_is_named_and_the_rest_are_added() {
    let home = Home::new();
    home.write("found/cut.json", &RATES[..RATES.len() - 4]);
    home.write("found/up.json", r#"{"name":"../up","requestParams":[]}"#);
    home.write("found/z.json", ITEM.replace("读取", "取得"));
    let ended = home.run("catalog add found").succeeded();
    assert_eq!(ended.json(), tally(2, 0, 0, 6));
    for warning in ["cut.json, line", "up.json, line", "seller.get too"] {
        assert!(ended.shows(warning), "no {warning} in {ended:#?}");
    }
}

#[test]
fn a_description_that_is_not_unicode_needs_its_encoding_named() {
    let home = Home::new();
    home.write("found/评价/B.JSON", encoding_rs::GBK.encode(RATES).0);
    home.run("catalog add found").failed(1, "--encoding");
    assert_eq!(home.search("get"), ["taobao.item.seller.get"]);
    home.run("catalog add found/评价 --encoding gbk")
        .succeeded();
    assert_eq!(home.search("评价"), ["taobao.traderates.get"]);
    home.run("generate taobao.traderates.get --encoding gbk --out o")
        .succeeded();
    let source = fs::read_to_string(home.path("o/taobao_traderates_get.rs"));
    assert!(source.unwrap().contains("评价"));
}

/// This `git` speaks Chinese unless it is told not to, and its server has no shallow clones.
#[cfg(unix)]
#[test]
fn a_plain_web_server_is_cloned_from_in_any_locale() {
    let home = Home::new();
    let git = r#"
        for into; do :; done
        case "$* $LC_ALL" in
            *--depth*" C") echo 'fatal: dumb http transport does not support shallow capabilities' >&2; exit 128 ;;
            *--depth*) echo '致命错误：哑 http 传输不支持浅克隆能力' >&2; exit 128 ;;
        esac
        echo '{"name":"a.b","requestParams":[]}' > "$into/a.json""#;
    // A shell makes the file, since one that this process had open could not be run at once.
    let mut make = Command::new("sh");
    make.args([
        "-c",
        r#"printf '#!/bin/sh%s' "$0" > git; chmod +x git"#,
        git,
    ]);
    make.current_dir(&home.0).run().succeeded();
    let mut add = home.command("catalog add http://127.0.0.1/a.git");
    add.env("PATH", home.0.path()).env("LC_ALL", "zh_CN.UTF-8");
    assert_eq!(add.run().succeeded().json(), tally(1, 0, 0, 0));
}

#[cfg(unix)]
#[test]
fn a_repository_is_cloned_and_its_links_are_not_followed() {
    let home = Home::new();
    home.write("private.json", r#"{"name":"a.b","requestParams":[]}"#);
    std::os::unix::fs::symlink(home.path("private.json"), home.path("found/link.json")).unwrap();
    for line in ["init", "add .", "commit -m a", "clone --bare . ../bare.git"] {
        home.git(line);
    }

    let url = format!("file://{}", home.path("found").display());
    let cloned = home.command("catalog add").arg(&url).run().succeeded();
    assert_eq!(cloned.json(), tally(2, 0, 0, 4));
    let bare = home.run("catalog add bare.git").succeeded();
    assert_eq!(bare.json(), tally(0, 0, 2, 4));

    (home.command("catalog add").arg(&url).env("PATH", ""))
        .run()
        .failed(1, "git is not installed");
    (home.command("catalog add").arg(url + "/missing"))
        .run()
        .failed(1, "git could not clone");
}

#[test]
fn a_source_without_descriptions_is_an_error() {
    let home = Home::new();
    home.write("other/a.json", "{}");
    home.run("catalog add other")
        .failed(1, "holds no method's description");
    home.run("catalog add fuond")
        .failed(1, "neither a folder nor a git URL");
    assert!(!home.path("data").exists());
}

#[test]
fn with_none_added_the_message_gives_the_command_that_adds_the_known_collection() {
    let home = Home::new();
    for line in [
        "catalog search 评价",
        "generate taobao.traderates.get --out o",
    ] {
        let command = "kaifang catalog add https://github.com/bububa/opentaobao";
        home.run(line).failed(1, command);
    }
}

#[test]
fn methods_are_found_by_name_or_by_their_words() {
    let home = Home::with_catalog();
    let (item, rates) = ("taobao.item.seller.get", "taobao.traderates.get");
    let rows: [(_, &[_]); 8] = [
        ("TradeRates", &[rates]),
        ("item_seller", &[item]),
        ("ｇｅｔ", &[rates, item]),
        ("评价", &[rates]),
        ("店铺，评语 get", &[rates]),
        // Only a field's description has this word.
        ("售价", &[rates]),
        ("评价 商品", &[]),
        ("taobao.traderate.get", &[]),
    ];
    for (words, methods) in rows {
        assert_eq!(home.search(words), methods, "{words}");
    }
    assert_eq!(
        home.run("catalog search 商品").json(),
        json!([{ "method": item, "title": "读取商品" }])
    );
    let typo = home.run("catalog search taobao.traderate.get");
    assert!(typo.shows("did you mean taobao.traderates.get?"));
}

#[test]
fn a_name_generates_what_its_file_would() {
    let home = Home::with_catalog();
    let expected = include_str!("bindings/taobao_traderates_get.rs").replace("\r\n", "\n");
    for name in ["taobao.traderates.get", "Taobao。traderates．get"] {
        home.run(&format!("generate {name} found/list.json --out {name}.out"))
            .succeeded();
        let source = fs::read_to_string(home.path(&format!("{name}.out/taobao_traderates_get.rs")));
        assert_eq!(source.unwrap(), expected);
    }

    home.write("taobao.traderates.get", "[1]");
    let saved = home.run("generate taobao.traderates.get --out o");
    assert_eq!(
        saved.succeeded().json()["written"],
        json!(["taobao_traderates.rs", "mod.rs"])
    );
}

#[test]
fn a_typo_draws_the_near_names_and_nothing_is_written() {
    let home = Home::with_catalog();
    let rows = [
        ("taobao.tradrates.get", "mean taobao.traderates.get?"),
        ("taobao_traderates_get", "mean taobao.traderates.get?"),
        ("item.seller.get", "mean taobao.item.seller.get?"),
        ("refund", "kaifang catalog search"),
        ("missing.json", "cannot read missing.json: "),
    ];
    for (typed, advice) in rows {
        home.run(&format!("generate taobao.item.seller.get {typed} --out o"))
            .failed(1, advice);
    }
    assert!(!home.path("o").exists());
}
