//! The `kaifang` command.

// A module imports only from those above it; `docs/architecture.md` gives each one's job.
mod exit;
mod input;
mod output;

mod generator;
mod store;

mod platforms;

mod commands;

use std::{env, process::ExitCode};

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::{
    commands::{
        call, catalog, doctor, explain,
        export::{self, Subject},
        generate, login, sandbox, ship, shops, stock,
    },
    platforms::{Platform, help},
    store::unstored,
};

fn after_help() -> String {
    let firsts = ["call", "orders", "generate"].map(|command| help::examples(command).next());
    let platforms: Vec<_> = Platform::all().map(|platform| platform.name()).collect();
    help::closing(
        ["sandbox", "doctor"]
            .into_iter()
            .chain(firsts.into_iter().flatten()),
        &[
            &format!("Platforms: {}.", platforms.join(", ")),
            help::CREDENTIALS,
            "Exit status: 0 done, 1 failed, 2 wrong usage.",
        ],
    )
}

/// Calls the open platforms of Chinese e-commerce
#[derive(Debug, Parser)]
#[command(name = "kaifang", version, after_help = after_help())]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Check that the store, the apps and their shops are set up right
    Doctor(doctor::Doctor),
    /// Call any method and print its payload
    Call(call::Call),
    /// Export a range of orders as JSON Lines, CSV or XLSX
    #[command(after_help = export::after_help(Subject::Orders))]
    Orders(export::Options),
    /// Export a range of refunds, as `orders` does orders
    #[command(after_help = export::after_help(Subject::Refunds))]
    Refunds(export::Options),
    /// Tell the platform that a parcel has been shipped
    Ship(ship::Ship),
    /// Set the stock of a SKU, by the seller's own code
    Stock(stock::Stock),
    /// Get a seller's consent, and store the shop's tokens
    Login(login::Login),
    /// List the stored shops, or remove one
    Shops(shops::Shops),
    /// Find out why a gateway refused a signature
    Explain(explain::Explain),
    /// Add method descriptions, and search them
    Catalog(catalog::Catalog),
    /// Write Rust bindings for methods, or from saved replies
    Generate(generate::Generate),
    /// Run the gateways on loopback, to try the other commands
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
    output::show_library_warnings();
    let cli = Cli::parse_from(env::args_os().map(input::mend_flag));
    let status = report(unstored::unless_interrupted(Box::pin(run(cli.command))).await);
    match unstored::wait().await {
        Ok(()) => status,
        lost => report(lost),
    }
}

fn report(outcome: anyhow::Result<()>) -> ExitCode {
    outcome.map_or_else(
        |error| {
            let status = exit::report(&error);
            store::advise(&error);
            status
        },
        |()| ExitCode::SUCCESS,
    )
}

async fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Call(command) => command.run().await,
        Command::Orders(command) => export::run(command, Subject::Orders).await,
        Command::Refunds(command) => export::run(command, Subject::Refunds).await,
        Command::Doctor(command) => command.run().await,
        Command::Ship(command) => command.run().await,
        Command::Stock(command) => command.run().await,
        Command::Shops(command) => command.run().await,
        Command::Login(command) => command.run().await,
        Command::Explain(command) => command.run(),
        Command::Catalog(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::Sandbox(command) => command.run().await,
        Command::Completions { shell } => completions(shell),
    }
}

fn completions(shell: Shell) -> anyhow::Result<()> {
    // clap_complete panics on a failed write, so it is given memory and not the pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "kaifang", &mut script);
    output::print(String::from_utf8_lossy(&script).trim_end())
}
