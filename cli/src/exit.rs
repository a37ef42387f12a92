//! How a command ends: 0 done, 1 failed, 2 wrong usage.

use std::{error, fmt, io, process::ExitCode};

use crate::output;

/// A mistake in how the command was called, which clap could not see.
#[derive(Debug)]
struct Usage(String);

impl fmt::Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl error::Error for Usage {}

/// An error that ends the command with status 2.
pub fn usage(message: impl fmt::Display) -> anyhow::Error {
    Usage(format!("{message:#}")).into()
}

/// Reports a command's failure, and gives its exit status.
pub fn report(error: &anyhow::Error) -> ExitCode {
    // `downcast_ref` does not follow sources, so a gateway's broken connection is not taken for
    // a reader, such as `head`, that has seen enough.
    let io_kind = error.downcast_ref::<io::Error>().map(io::Error::kind);
    if io_kind == Some(io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    output::error(error);
    ExitCode::from(if error.is::<Usage>() { 2 } else { 1 })
}
