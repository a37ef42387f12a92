//! Results go to standard output, everything else to standard error.

pub mod table;

use std::{
    array,
    fmt::Display,
    io::{self, Write},
    iter,
};

use anstyle::{AnsiColor, Style};
use anyhow::Context;
use kaifang::Timestamp;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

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

/// Prints a result in aligned columns, for a terminal.
pub fn aligned<const N: usize>(
    header: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> anyhow::Result<()> {
    // A cell may be a seller's text, which must not get to drive the terminal.
    let rows = rows.map(|row| row.map(|cell| cell.replace(char::is_control, "\u{fffd}")));
    let rows: Vec<_> = iter::once(header.map(str::to_owned)).chain(rows).collect();
    let widths: [_; N] = array::from_fn(|column| {
        rows.iter()
            .map(|row| row[column].width())
            .fold(0, usize::max)
    });
    rows.iter().try_for_each(|row| {
        let pad =
            |(cell, width): (&String, usize)| cell.clone() + &" ".repeat(width - cell.width());
        let cells: Vec<_> = row.iter().zip(widths).map(pad).collect();
        print(cells.join("  ").trim_end())
    })
}

/// `2026-11-20 09:30:00`, in GMT+8.
pub fn local_time(time: Timestamp) -> String {
    let iso = time.to_string();
    let end = iso.find(['.', '+']).unwrap_or(iso.len());
    iso[..end].replace('T', " ")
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
