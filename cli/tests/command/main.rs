//! The `kaifang` command, run as a process.

mod bindings;
mod call;
mod explain;
mod generate;
mod generated;
mod login;
mod orders;
mod process;
mod sandbox;
mod shell;
