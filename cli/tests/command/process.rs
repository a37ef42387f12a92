//! Starting the binary and reading how it ended.

use std::process::Command;

use kaifang_sandbox::{Sandbox, credentials};
use serde_json::Value;

/// The binary with these arguments, and none of the developer's own credentials.
pub fn kaifang<'a>(arguments: impl IntoIterator<Item = &'a str>) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kaifang"));
    for (name, _) in std::env::vars_os() {
        if name.to_string_lossy().starts_with("KAIFANG_") {
            command.env_remove(name);
        }
    }
    command.args(arguments).env_remove("CLICOLOR_FORCE");
    command
}

#[derive(Debug)]
pub struct Ended {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub trait Run {
    fn run(&mut self) -> Ended;
}

impl Run for Command {
    fn run(&mut self) -> Ended {
        let output = self.output().unwrap();
        Ended {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Ended {
    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.status, Some(0), "{self:#?}");
        self
    }

    #[track_caller]
    pub fn failed(&self, status: i32, saying: &str) {
        assert_eq!(self.status, Some(status), "{self:#?}");
        assert!(self.stderr.contains(saying), "no {saying:?} in {self:#?}");
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON in {self:#?}"))
    }

    pub fn shows(&self, text: &str) -> bool {
        self.stdout.contains(text) || self.stderr.contains(text)
    }
}

/// The binary, with the environment that `kaifang sandbox` would print for this sandbox.
pub fn against<'a>(sandbox: &Sandbox, arguments: impl IntoIterator<Item = &'a str>) -> Command {
    let mut command = kaifang(arguments);
    command.envs([
        ("KAIFANG_BASE_URL", sandbox.url()),
        ("KAIFANG_TOP_KEY", credentials::TOP_KEY),
        ("KAIFANG_TOP_SECRET", credentials::TOP_SECRET),
        ("KAIFANG_TOP_TOKEN", credentials::TOP_TOKEN),
        ("KAIFANG_KUAISHOU_KEY", credentials::KUAISHOU_KEY),
        ("KAIFANG_KUAISHOU_SECRET", credentials::KUAISHOU_SECRET),
        (
            "KAIFANG_KUAISHOU_APP_SECRET",
            credentials::KUAISHOU_APP_SECRET,
        ),
        ("KAIFANG_KUAISHOU_TOKEN", credentials::KUAISHOU_TOKEN),
        ("KAIFANG_ZHANGZHONGYUN_KEY", credentials::ZHANGZHONGYUN_KEY),
        (
            "KAIFANG_ZHANGZHONGYUN_SECRET",
            credentials::ZHANGZHONGYUN_SECRET,
        ),
        ("KAIFANG_YMATOU_KEY", credentials::YMATOU_KEY),
        ("KAIFANG_YMATOU_SECRET", credentials::YMATOU_SECRET),
        ("KAIFANG_YMATOU_TOKEN", credentials::YMATOU_TOKEN),
        ("KAIFANG_DOUYIN_KEY", credentials::DOUYIN_KEY),
        ("KAIFANG_DOUYIN_SECRET", credentials::DOUYIN_SECRET),
        ("KAIFANG_DOUYIN_TOKEN", credentials::DOUYIN_TOKEN),
        ("KAIFANG_JD_KEY", credentials::JD_KEY),
        ("KAIFANG_JD_SECRET", credentials::JD_SECRET),
        ("KAIFANG_JD_TOKEN", credentials::JD_TOKEN),
        ("KAIFANG_PINDUODUO_KEY", credentials::PINDUODUO_KEY),
        ("KAIFANG_PINDUODUO_SECRET", credentials::PINDUODUO_SECRET),
        ("KAIFANG_PINDUODUO_TOKEN", credentials::PINDUODUO_TOKEN),
    ]);
    command
}

/// What a terminal is sent by a command that succeeds, on the stream that `attach` sets.
#[cfg(unix)]
pub fn on_a_terminal(
    mut command: Command,
    attach: fn(&mut Command, std::fs::File) -> &mut Command,
) -> String {
    use std::{fs::File, io::Read};

    use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

    let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
    let name = ptsname(&screen, []).unwrap().into_string().unwrap();
    attach(
        &mut command,
        File::options().write(true).open(name).unwrap(),
    );
    let reader = std::thread::spawn(move || {
        let mut shown = Vec::new();
        // With its other side closed, a terminal ends in an error.
        let _ = File::from(screen).read_to_end(&mut shown);
        String::from_utf8(shown).unwrap()
    });
    command.env("TERM", "xterm").run().succeeded();
    drop(command);
    reader.join().unwrap()
}
