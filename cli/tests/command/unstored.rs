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

/// A shop whose token has expired.
struct Rig {
    sandbox: Sandbox,
    folder: TempDir,
}

impl Rig {
    fn expired() -> Self {
        let rig = Self {
            sandbox: Sandbox::start_blocking().unwrap(),
            folder: tempfile::tempdir().unwrap(),
        };
        let code = rig.sandbox.oauth().consent("tea");
        let login = format!("login kuaishou --code {code}");
        rig.kaifang(&login).run().succeeded();
        rig.sandbox.oauth().expire("tea");
        rig
    }

    /// In a store that will not take the next token.
    fn new() -> Self {
        let rig = Self::expired();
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
mod signals {
    use std::{os::unix::process::ExitStatusExt, sync::mpsc, time::Duration};

    use kaifang_sandbox::Fault;
    use rustix::process::{Pid, Signal, kill_process};

    use super::*;

    const METHOD: &str = "open.user.seller.get";
    const PATIENCE: Duration = Duration::from_mins(1);

    /// The next request for `method` after `skipped` others is answered late, and the receiver is told of it.
    fn slow(rig: &Rig, method: &str, skipped: usize, delay: Duration) -> mpsc::Receiver<()> {
        // A call with an expired token runs a hook, but is refused before it meets a fault.
        let calls = || rig.sandbox.on(method).once();
        let (arrived, arrival) = mpsc::channel();
        calls()
            .after(skipped)
            .before(move || arrived.send(()).unwrap());
        calls().fault(Fault::Slow(delay));
        arrival
    }

    #[test]
    fn a_signal_waits_for_a_store_that_has_refused_new_tokens() {
        let rig = Rig::new();
        let arrival = slow(&rig, METHOD, 1, PATIENCE * 10);
        let (mut call, mut says) = rig.start();
        assert!(says("only copy of the new tokens of tea"));
        // A command that stopped sooner would leave the slow answer for the next.
        arrival.recv_timeout(PATIENCE).unwrap();
        kill_process(Pid::from_child(&call), Signal::TERM).unwrap();
        assert!(says("waiting up to a minute"));
        rig.execute("DROP TRIGGER refuse");
        assert_eq!(call.wait().unwrap().code(), Some(1));
        rig.assert_the_new_tokens_are_stored();
    }

    #[test]
    fn a_signal_waits_for_a_refresh_under_way_and_for_a_busy_store() {
        for signal in [Signal::INT, Signal::TERM, Signal::HUP]
            .into_iter()
            .filter(|signal| is_heeded(*signal))
        {
            let rig = Rig::expired();
            let arrival = slow(&rig, "/oauth2/refresh_token", 0, Duration::from_secs(2));
            let (mut call, mut says) = rig.start();
            arrival.recv_timeout(PATIENCE).unwrap();
            let other_process = Connection::open(rig.folder.path().join("a.db")).unwrap();
            other_process.execute_batch("BEGIN EXCLUSIVE").unwrap();

            kill_process(Pid::from_child(&call), signal).unwrap();
            assert!(says("waiting up to a minute"), "{signal:?}");
            kill_process(Pid::from_child(&call), signal).unwrap();
            drop(other_process);
            assert_eq!(call.wait().unwrap().code(), Some(1));
            rig.assert_the_new_tokens_are_stored();
        }
    }

    /// The command inherits the signals that the tests were started to ignore.
    fn is_heeded(signal: Signal) -> bool {
        let script = format!("kill -{} $$", signal.as_raw());
        !Command::new("sh")
            .args(["-c", &script])
            .status()
            .unwrap()
            .success()
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn with_no_token_at_risk_a_signal_does_what_it_would_to_any_program() {
        for (setting, ending) in [(":", Some(Signal::TERM.as_raw())), ("trap '' TERM", None)] {
            let rig = Rig::expired();
            rig.kaifang(CALL).run().succeeded();
            let arrival = slow(
                &rig,
                METHOD,
                0,
                Duration::from_secs(if ending.is_some() { 15 } else { 2 }),
            );
            let call = rig.kaifang(CALL);
            let mut shell = Command::new("sh");
            shell.args(["-c", &format!("{setting}; exec \"$0\" \"$@\"")]);
            shell
                .arg(call.get_program())
                .args(call.get_args())
                .current_dir(&rig.folder);
            shell.envs(
                call.get_envs()
                    .filter_map(|(name, value)| Some((name, value?))),
            );
            let mut call = shell.stdout(Stdio::null()).spawn().unwrap();
            arrival.recv_timeout(PATIENCE).unwrap();
            kill_process(Pid::from_child(&call), Signal::TERM).unwrap();
            let status = call.wait().unwrap();
            assert_eq!(
                (status.signal(), status.success()),
                (ending, ending.is_none())
            );
        }
    }
}
