//! Results go to standard output, everything else to standard error.

use std::{
    fmt::Display,
    io::{self, Write},
};

use anstyle::{AnsiColor, Style};
use anyhow::Context;
use serde::Serialize;

/// Prints a result. Unlike `println!`, it does not panic when the reader has gone.
pub fn print(text: impl Display) -> anyhow::Result<()> {
    let mut stdout = io::stdout().lock();
    writeln!(stdout, "{text}")
        .and_then(|()| stdout.flush())
        .context("cannot write to standard output")
}

/// Prints a result as indented JSON.
pub fn json(result: &impl Serialize) -> anyhow::Result<()> {
    print(serde_json::to_string_pretty(result)?)
}

/// Tells the user something that is not a result.
pub fn note(text: impl Display) {
    tell("note", AnsiColor::Cyan, &text.to_string());
}

/// Tells the user of something that may need their attention.
pub fn warning(text: impl Display) {
    tell("warning", AnsiColor::Yellow, &text.to_string());
}

/// Reports a failure with its causes.
pub fn error(error: &anyhow::Error) {
    let mut text = error.to_string();
    for cause in error.chain().skip(1).map(ToString::to_string) {
        if !text.contains(&cause) {
            text = format!("{text}: {cause}");
        }
    }
    tell("error", AnsiColor::Red, &text);
}

fn tell(label: &str, colour: AnsiColor, text: &str) {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    // Messages quote files and gateways, which must not get to drive the terminal.
    let text = text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}");
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {text}");
}
