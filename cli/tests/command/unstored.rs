//! The command does not end while it has the only copy of new tokens.

use std::{
    io::{BufRead, BufReader},
    process::Stdio,
};

use kaifang_sandbox::Sandbox;
use rusqlite::Connection;

use crate::process::{Run, against};

#[test]
fn a_call_waits_until_the_store_takes_the_tokens_that_it_refreshed() {
    let (sandbox, folder) = (
        Sandbox::start_blocking().unwrap(),
        tempfile::tempdir().unwrap(),
    );
    let kaifang = |line: &str| {
        let mut command = against(&sandbox, line.split(' ').chain(["--store", "a.db"]));
        command.current_dir(&folder);
        command
    };
    let code = sandbox.oauth().consent("tea");
    kaifang(&format!("login kuaishou --code {code}"))
        .run()
        .succeeded();
    sandbox.oauth().expire("tea");
    let database = Connection::open(folder.path().join("a.db")).unwrap();
    let refuse = r#"CREATE TRIGGER refuse BEFORE UPDATE ON records WHEN NEW.text LIKE '%"lease":null%'
                    BEGIN SELECT RAISE(ABORT, 'no room'); END"#;
    database.execute_batch(refuse).unwrap();

    let call = || kaifang("call kuaishou open.user.seller.get --verb GET --shop tea");
    let mut first = call()
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut said = BufReader::new(first.stderr.take().unwrap()).lines();
    assert!(said.any(|line| line.unwrap().contains("waiting up to a minute")));
    database.execute_batch("DROP TRIGGER refuse").unwrap();
    assert!(first.wait().unwrap().success());

    call().run().succeeded();
    assert_eq!(sandbox.oauth().refreshes("tea"), 1);
}
