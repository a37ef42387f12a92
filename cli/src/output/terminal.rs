//! Results go to standard output, everything else to standard error.

use std::{
    array,
    fmt::{Display, Write as _},
    io::{self, IsTerminal, Write},
    iter,
    sync::LazyLock,
};

use anstyle::{AnsiColor, Style};
use anyhow::Context;
use indicatif::{MultiProgress, ProgressBar};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::advice::reworded;

/// Whatever is printed takes the progress bar away first, since both may go to one terminal.
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Draws a bar on standard error, if that is a terminal.
pub fn show_progress(bar: ProgressBar) -> ProgressBar {
    BARS.add(bar)
}

/// Prints a result. Unlike `println!`, it does not panic when the reader has gone.
pub fn print(text: impl Display) -> anyhow::Result<()> {
    let mut stdout = io::stdout().lock();
    let written = if stdout.is_terminal() {
        let text = escaped(&format!("{text}\n"));
        BARS.suspend(|| stdout.write_all(text.as_bytes()))
    } else {
        writeln!(stdout, "{text}")
    };
    written
        .and_then(|()| stdout.flush())
        .context("cannot write to standard output")
}

/// Whether a terminal would obey this character, and not show it.
fn is_command(c: char) -> bool {
    let reverses_text = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    c.is_control() || reverses_text
}

/// Spells a terminal's commands as JSON would, so that JSON keeps its meaning.
fn escaped(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.replace("\r\n", "\n").chars() {
        if is_command(c) && !matches!(c, '\n' | '\t') {
            _ = write!(shown, "\\u{:04x}", u32::from(c));
        } else {
            shown.push(c);
        }
    }
    shown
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
    // A cell may be a seller's text, which must not get to leave its column.
    let rows = rows.map(|row| row.map(|cell| cell.replace(is_command, "\u{fffd}")));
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
    tell("error", AnsiColor::Red, &with_causes(error));
}

/// A failure's text, with each cause that it does not give by itself.
fn with_causes(error: &anyhow::Error) -> String {
    let mut text = error.to_string();
    for cause in error.chain().skip(1).map(ToString::to_string) {
        if !text.contains(&cause) {
            text = format!("{text}: {cause}");
        }
    }
    text
}

fn tell(label: &str, colour: AnsiColor, text: &str) {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    // Messages quote files and gateways, which must not get to drive the terminal.
    let text = escaped(&reworded(text));
    // With standard error closed there is nobody left to tell.
    _ = BARS.suspend(|| writeln!(anstream::stderr(), "{style}{label}:{style:#} {text}"));
}
