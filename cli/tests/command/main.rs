//! The `kaifang` command, run as a process.

mod explain;
mod process;
mod shell;
