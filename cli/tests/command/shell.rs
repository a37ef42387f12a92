//! What every command owes the shell.

use crate::process::{Run, kaifang};

#[test]
fn every_command_has_help_with_examples() {
    let help = kaifang(["--help"]).run().succeeded().stdout;
    assert!(help.contains("Examples:"));
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let listed = listed
        .take_while(|line| !line.is_empty())
        .filter(|line| !line.starts_with("   "));
    let commands: Vec<_> = listed
        .filter_map(|line| line.split_whitespace().next())
        .collect();
    assert!(commands.contains(&"explain"), "{help}");
    for command in commands.into_iter().filter(|&command| command != "help") {
        let help = kaifang([command, "--help"]).run().succeeded().stdout;
        assert!(help.contains("Examples:"), "{command}");
    }
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(
            kaifang(["completions", shell])
                .run()
                .succeeded()
                .stdout
                .contains("explain")
        );
    }
}

#[test]
fn wrong_usage_exits_with_2() {
    kaifang([]).run().failed(2, "Usage");
    kaifang(["explain", "elsewhere", "a=1"])
        .run()
        .failed(2, "zhangzhongyun");
}

#[test]
fn a_missing_credential_names_its_variable_without_colour() {
    let ended = kaifang(["explain", "ymatou", "a=1"])
        .env("KAIFANG_YMATOU_SECRET", " ")
        .run();
    ended.failed(2, "KAIFANG_YMATOU_SECRET");
    assert!(!ended.shows("\x1b"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let ended = kaifang(["completions", "bash"])
        .stdout(writer)
        .run()
        .succeeded();
    assert_eq!(ended.stderr, "");
}
