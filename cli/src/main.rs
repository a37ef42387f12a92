//! The `kaifang` command.

mod exit;
mod explain;
mod input;
mod output;
mod platform;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

const AFTER_HELP: &str = "\
Examples:
  kaifang sandbox
  kaifang call top taobao.time.get
  kaifang orders kuaishou --from 2026-11-20 --to 2026-11-21 --out orders.jsonl
  kaifang generate descriptions/ --out src/bindings

Credentials come from KAIFANG_<PLATFORM>_KEY, _SECRET and _TOKEN.
Exit status: 0 done, 1 failed, 2 wrong usage.";

/// Calls the Taobao, Kuaishou, Zhangzhongyun and Ymatou open platforms
#[derive(Debug, Parser)]
#[command(name = "kaifang", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Find out why a gateway refused a signature
    Explain(explain::Explain),
    /// Print a shell's completion script
    #[command(after_help = "Examples:\n  source <(kaifang completions bash)")]
    Completions {
        /// The shell that will load it
        shell: Shell,
    },
}

#[tokio::main]
async fn main() -> ExitCode {
    exit::status(match Cli::parse().command {
        Command::Explain(command) => command.run(),
        Command::Completions { shell } => completions(shell),
    })
}

fn completions(shell: Shell) -> anyhow::Result<()> {
    // clap_complete panics on a failed write, so it is given memory and not the pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "kaifang", &mut script);
    output::print(String::from_utf8_lossy(&script).trim_end())
}
