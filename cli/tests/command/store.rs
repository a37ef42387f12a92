//! `--store` and `KAIFANG_STORE_KEY`.

use std::fs;
use std::net::TcpListener;

use kaifang_sandbox::Sandbox;
use tempfile::{TempDir, tempdir};

use crate::process::{Ended, Run, against};

const SELLER: &str = "call kuaishou open.user.seller.get --verb GET";

struct Rig {
    sandbox: Sandbox,
    /// The working and data folder.
    home: TempDir,
}

impl Rig {
    fn new() -> Self {
        Self {
            sandbox: Sandbox::start_blocking().unwrap(),
            home: tempdir().unwrap(),
        }
    }

    fn run(&self, line: &str, variables: &[(&str, &str)]) -> Ended {
        let mut command = against(&self.sandbox, line.split(' '));
        command
            .env("XDG_DATA_HOME", self.home.path())
            .current_dir(&self.home);
        command.envs(variables.iter().copied()).run()
    }

    fn login(&self) -> String {
        format!(
            "login kuaishou --code {}",
            self.sandbox.oauth().consent("tea")
        )
    }

    fn files(&self) -> usize {
        fs::read_dir(&self.home).unwrap().count()
    }
}

#[test]
fn a_file_is_created_only_by_a_command_that_stores_something() {
    let rig = Rig::new();
    for line in [
        &format!("{SELLER} --shop tea"),
        "orders kuaishou --from 1d --shop tea",
        "refunds kuaishou --from 1d --shop tea",
        "shops kuaishou",
        "shops kuaishou --remove tea",
    ] {
        let typo = rig.run(&format!("{line} --store tokns.db"), &[]);
        typo.failed(1, "tokns.db does not exist");
        assert!(!typo.shows("consent"), "{typo:?}");
    }
    rig.run("login kuaishou --store tokns.db", &[]).succeeded();
    rig.run(&format!("{SELLER} --shop tea"), &[])
        .failed(1, "store.db does not exist");

    let counted =
        "call zhangzhongyun /partners/channel/orders/list channel_id=1024 --store counts.db";
    rig.run(&format!("{SELLER} --store counts.db"), &[])
        .succeeded();
    rig.run(&format!("{counted} --dry-run"), &[]).succeeded();
    assert_eq!(rig.files(), 0);

    rig.run(counted, &[]);
    let stored = fs::read(rig.home.path().join("counts.db")).unwrap();
    assert!(String::from_utf8_lossy(&stored).contains(":budget"));
}

#[test]
fn no_password_is_shown_or_made_the_name_of_a_file() {
    let (rig, listener) = (Rig::new(), TcpListener::bind("127.0.0.1:0").unwrap());
    let host = listener.local_addr().unwrap().to_string();
    // Hangs up on whoever connects.
    std::thread::spawn(move || listener.incoming().for_each(drop));
    for (store, status, saying) in [
        ("postgres://erp:hunter2@HOST/erp", 1, "PostgreSQL"),
        (" PostgreSQL://erp:hunter2@HOST/erp\n", 1, "PostgreSQL"),
        ("mysql://erp:hunter2@HOST/erp", 1, "MySQL"),
        ("mariadb://erp:hunter2@HOST/erp", 1, "MySQL"),
        ("redis://:hunter2@HOST", 1, "Redis"),
        ("rediss://:hunter2@HOST", 1, "Redis"),
        ("redis+sentinel://:hunter2@HOST/orders", 1, "Redis"),
        ("redis+cluster://:hunter2@HOST,HOST", 1, "Redis"),
        ("mongodb://erp:hunter2@HOST", 2, "postgres://"),
        ("jdbc:mysql://HOST/erp?password=hunter2", 2, "mysql://"),
        ("postgres:/erp:hunter2@HOST/erp", 2, "postgres://"),
        ("postgres：//erp：hunter2@HOST/erp", 2, "postgres://"),
        ("erp:hunter2@tcp(HOST)/erp", 2, "mysql://"),
        ("host=HOST user=erp password=hunter2", 2, "postgres://"),
        ("Server=HOST;Uid=erp;Pwd=hunter2", 2, "mysql://"),
        ("HOST", 2, "redis://"),
    ] {
        let ended = rig.run(
            &rig.login(),
            &[("KAIFANG_STORE", &store.replace("HOST", &host))],
        );
        ended.failed(status, saying);
        assert!(!ended.shows("hunter2"), "{ended:?}");
    }
    assert_eq!((rig.files(), rig.sandbox.received().len()), (0, 0));
}

#[test]
fn a_key_encrypts_the_tokens_and_a_wrong_one_is_named() {
    let (rig, [one, two]) = (Rig::new(), ["ab", "cd"].map(|byte| byte.repeat(32)));
    let (call, key) = (format!("{SELLER} --shop tea"), "KAIFANG_STORE_KEY");
    rig.run(&rig.login(), &[(key, &one)]).succeeded();
    rig.run(&call, &[(key, &one)]).succeeded();
    let stored = || fs::read(rig.home.path().join("kaifang/store.db")).unwrap();
    let (before, received) = (stored(), rig.sandbox.take_received().pop().unwrap());
    assert!(!String::from_utf8_lossy(&before).contains(received.token().unwrap()));

    for (variables, status, saying) in [
        (&[][..], 1, "key is missing"),
        (&[(key, &*two)], 1, "key is wrong"),
        (&[(key, &one[2..])], 2, "64 hex digits"),
        (&[(key, "")], 2, "64 hex digits"),
    ] {
        for line in [&call, &rig.login()] {
            let ended = rig.run(line, variables);
            ended.failed(status, saying);
            assert!(
                ended.shows(key) && !ended.shows("abab") && !ended.shows("cdcd"),
                "{ended:?}"
            );
        }
    }
    assert!(stored() == before && rig.sandbox.received().is_empty());

    rig.sandbox.oauth().expire("tea");
    rig.run(&call, &[(key, &two), ("KAIFANG_STORE_OLD_KEYS", &one)])
        .succeeded();
    rig.run(&call, &[(key, &two)]).succeeded();
}

#[test]
fn shops_encrypts_a_store_and_changes_its_key() {
    let (rig, [one, two]) = (Rig::new(), ["ab", "cd"].map(|byte| byte.repeat(32)));
    let (call, encrypt) = (format!("{SELLER} --shop tea"), "shops kuaishou --encrypt");
    let key = "KAIFANG_STORE_KEY";
    rig.run(&rig.login(), &[]).succeeded();
    rig.run(encrypt, &[]).failed(2, key);

    rig.run(encrypt, &[(key, &one)]).succeeded();
    rig.run(&call, &[]).failed(1, "key is missing");
    rig.run(encrypt, &[(key, &two)]).failed(1, "key is wrong");

    rig.run(encrypt, &[(key, &two), ("KAIFANG_STORE_OLD_KEYS", &one)])
        .succeeded();
    rig.run(&call, &[(key, &two)]).succeeded();
    rig.run(&rig.login(), &[(key, &two)]).succeeded();
}

fn serves_one_run_after_another(server: &str) {
    let url = std::env::var(format!("KAIFANG_TEST_{server}")).expect("run scripts/check-stores");
    let (rig, key) = (Rig::new(), "ab".repeat(32));
    let variables = [("KAIFANG_STORE", &*url), ("KAIFANG_STORE_KEY", &key)];
    rig.run(&rig.login(), &variables).succeeded();
    rig.sandbox.oauth().expire("tea");
    for _ in 0..2 {
        rig.run(&format!("{SELLER} --shop tea"), &variables)
            .succeeded();
    }
    assert_eq!((rig.sandbox.oauth().refreshes("tea"), rig.files()), (1, 0));
}

#[test]
#[ignore = "needs the servers of scripts/check-stores"]
fn postgres_serves_one_run_after_another() {
    serves_one_run_after_another("POSTGRES");
}

#[test]
#[ignore = "needs the servers of scripts/check-stores"]
fn mariadb_serves_one_run_after_another() {
    serves_one_run_after_another("MARIADB");
}

#[test]
#[ignore = "needs the servers of scripts/check-stores"]
fn mysql_serves_one_run_after_another() {
    serves_one_run_after_another("MYSQL");
}
