//! Starting the binary and reading how it ended.

use std::process::Command;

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
