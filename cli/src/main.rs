//! The `kaifang` command.

mod call;
mod exit;
mod explain;
mod gateway;
mod generate;
mod input;
mod login;
mod orders;
mod output;
mod platform;
mod sandbox;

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
    /// Call any method and print its payload
    Call(call::Call),
    /// Export a range of orders as JSON Lines
    Orders(orders::ExportOrders),
    /// Get a seller's consent, and store the shop's tokens
    Login(login::Login),
    /// Find out why a gateway refused a signature
    Explain(explain::Explain),
    /// Write Rust bindings from method descriptions or saved replies
    Generate(generate::Generate),
    /// Run the four gateways on loopback, to try the other commands
    Sandbox(sandbox::Sandbox),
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
        Command::Call(command) => command.run().await,
        Command::Orders(command) => command.run().await,
        Command::Login(command) => command.run().await,
        Command::Explain(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::Sandbox(command) => command.run().await,
        Command::Completions { shell } => completions(shell),
    })
}

fn completions(shell: Shell) -> anyhow::Result<()> {
    // clap_complete panics on a failed write, so it is given memory and not the pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "kaifang", &mut script);
    output::print(String::from_utf8_lossy(&script).trim_end())
}
