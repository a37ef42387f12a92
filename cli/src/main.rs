//! The `kaifang` command.

fn main() {}
