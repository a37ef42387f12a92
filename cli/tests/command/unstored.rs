//! The command does not end while it has the only copy of new tokens.

use std::{
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
};

use kaifang_sandbox::Sandbox;
use rusqlite::Connection;
use tempfile::TempDir;

use crate::process::{Run, against};

const CALL: &str = "call kuaishou open.user.seller.get --verb GET --shop tea";

/// A shop whose token has expired, in a store that will not take the next.
struct Rig {
    sandbox: Sandbox,
    folder: TempDir,
}

impl Rig {
    fn new() -> Self {
        let rig = Self {
            sandbox: Sandbox::start_blocking().unwrap(),
            folder: tempfile::tempdir().unwrap(),
        };
        let code = rig.sandbox.oauth().consent("tea");
        let login = format!("login kuaishou --code {code}");
        rig.kaifang(&login).run().succeeded();
        rig.sandbox.oauth().expire("tea");
        rig.execute(
            r#"CREATE TRIGGER refuse BEFORE UPDATE ON records WHEN NEW.text LIKE '%"lease":null%'
               BEGIN SELECT RAISE(ABORT, 'no room'); END"#,
        );
        rig
    }

    fn kaifang(&self, line: &str) -> Command {
        let mut command = against(&self.sandbox, line.split(' ').chain(["--store", "a.db"]));
        command.current_dir(&self.folder);
        command
    }

    fn execute(&self, sql: &str) {
        let database = Connection::open(self.folder.path().join("a.db")).unwrap();
        database.execute_batch(sql).unwrap();
    }

    /// Starts a call, and gives a way to wait until it has said something.
    fn start(&self) -> (Child, impl FnMut(&str) -> bool) {
        let mut call = self.kaifang(CALL);
        let call = call.stdout(Stdio::null()).stderr(Stdio::piped());
        let mut child = call.spawn().unwrap();
        let mut said = BufReader::new(child.stderr.take().unwrap()).lines();
        let says = move |words: &str| said.any(|line| line.unwrap().contains(words));
        (child, says)
    }

    fn assert_the_new_tokens_are_stored(&self) {
        self.kaifang(CALL).run().succeeded();
        assert_eq!(self.sandbox.oauth().refreshes("tea"), 1);
    }
}

#[test]
fn a_call_waits_until_the_store_takes_the_tokens_that_it_refreshed() {
    let rig = Rig::new();
    let (mut call, mut says) = rig.start();
    assert!(says("waiting up to a minute"));
    rig.execute("DROP TRIGGER refuse");
    assert!(call.wait().unwrap().success());
    rig.assert_the_new_tokens_are_stored();
}

#[cfg(unix)]
#[test]
fn so_does_one_that_is_told_to_stop() {
    use std::{sync::mpsc, time::Duration};

    use kaifang_sandbox::Fault;
    use rustix::process::{Pid, Signal, kill_process};

    for signal in [Signal::INT, Signal::TERM] {
        let rig = Rig::new();
        // The call with the expired token runs a hook, but is refused before it meets a fault.
        let calls = || rig.sandbox.on("open.user.seller.get").once();
        let (arrived, arrival) = mpsc::channel();
        calls().after(1).before(move || arrived.send(()).unwrap());
        calls().fault(Fault::Slow(Duration::from_mins(10)));
        let (mut call, mut says) = rig.start();
        assert!(says("only copy of the new tokens of tea"));
        // A command that stopped sooner would leave the slow answer for the next.
        arrival.recv_timeout(Duration::from_mins(1)).unwrap();
        kill_process(Pid::from_child(&call), signal).unwrap();
        assert!(says("waiting up to a minute"));
        rig.execute("DROP TRIGGER refuse");
        assert_eq!(call.wait().unwrap().code(), Some(1));
        rig.assert_the_new_tokens_are_stored();
    }
}
