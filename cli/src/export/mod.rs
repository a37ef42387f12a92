//! `kaifang orders`: a range of time as JSON Lines.

mod file;
mod listing;
mod progress;
mod state;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::Args;
use kaifang::{RawJson, Timestamp};
use kaifang_apis::orders::Orders;
use sha2::{Digest, Sha256};

use self::file::Export;
pub use self::listing::Listing;
use self::listing::{Reading, Start};
use self::progress::Progress;
use self::state::Job;
use crate::gateway::{Caller, GatewayOptions};
use crate::platform::{Flag, Flags, ForOrders, Given, Platform};
use crate::{exit, help, output};

const REMARKS: &[&str] = &[
    "An order's time is that of its last change where the platform lists by it, or else of its creation.",
    "Times are in GMT+8 unless they give an offset. The last five minutes are left for a later run.",
    help::CREDENTIALS,
];

#[derive(Debug, Args)]
#[command(after_help = help::closing(help::examples("orders"), REMARKS))]
pub struct ExportOrders {
    /// The platform to read
    #[arg(ignore_case = true)]
    platform: Platform,
    /// The start of the range
    #[arg(long, value_name = "TIME")]
    from: Timestamp,
    /// The end of the range, which is not part of it
    #[arg(long, value_name = "TIME")]
    to: Timestamp,
    /// Write to this file; the same command again goes on where an earlier run stopped
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Go on with --out although the token has changed, since it is the same shop's
    #[arg(long, requires = "out")]
    same_shop: bool,
    /// Ask for at most this many minutes at a time, if a busy shop's lists time out
    #[arg(long, value_name = "MINUTES", value_parser = clap::value_parser!(u32).range(1..))]
    window: Option<u32>,
    #[command(flatten)]
    flags: Flags<ForOrders>,
    #[command(flatten)]
    gateway: GatewayOptions,
}

impl ExportOrders {
    pub async fn run(self) -> Result<()> {
        let platform = self.platform;
        let listing = platform.orders();
        let listing = listing.ok_or_else(|| exit::usage(format!("{platform} lists no orders")))?;
        let given = self.flags.check(platform)?;
        self.check()?;
        let connection = self.gateway.for_shop(platform).await?;
        let (export, checkpoint) = match self.out.as_deref() {
            Some(path) if path.as_os_str() != "-" => {
                let job = self.job(&given, &connection.caller)?;
                let (export, checkpoint) = Export::open(path, job, self.same_shop)?;
                (Some(export), checkpoint)
            }
            _ => (None, None),
        };
        let orders = (listing.read)(&Reading {
            given: &given,
            connection: &connection,
            window: self.window.map_or(Duration::MAX, |minutes| {
                Duration::from_secs(60 * u64::from(minutes))
            }),
            start: checkpoint.map_or(Start::Between(self.from, self.to), Start::Resume),
        })?;
        self.write(orders, export).await
    }

    fn check(&self) -> Result<()> {
        let (from, to) = (self.from, self.to);
        if to < from {
            return Err(exit::usage(format!(
                "--to ({to}) is before --from ({from})"
            )));
        }
        if to == from {
            output::warning("the range is empty: for one whole day, give the next day as --to");
        }
        Ok(())
    }

    fn job(&self, given: &Given, caller: &Caller) -> Result<Job> {
        let (shop, token) = match caller {
            Caller::App => (None, None),
            Caller::Token(token) => (None, Some(token)),
            Caller::Shop(id) => (Some(id.as_str()), None),
        };
        Ok(Job {
            platform: self.platform.to_string(),
            app_key: self.platform.credentials().key.required()?,
            shop: given.shop().or(shop).map(str::to_owned),
            token_sha256: token.map(|token| hex::encode(Sha256::digest(token))),
            from: self.from,
            to: self.to,
            fields: given.list(&Flag::FIELDS).to_vec(),
        })
    }

    async fn write(&self, mut orders: Orders<RawJson>, mut export: Option<Export>) -> Result<()> {
        let mut progress = Progress::new(
            self.from..self.to,
            export.as_ref().map_or(0, Export::orders),
        );
        let began = orders.checkpoint().clone();
        let outcome = loop {
            let page = match orders.next_page().await {
                Some(Ok(page)) => page,
                Some(Err(error)) => break Err(error),
                None => break Ok(()),
            };
            let lines: Vec<&str> = page.iter().map(RawJson::as_str).collect();
            match &mut export {
                Some(export) => export.append(&lines, orders.checkpoint())?,
                None if lines.is_empty() => {}
                None => progress.hidden(|| output::print(lines.join("\n")))?,
            }
            progress.advance(lines.len(), orders.checkpoint().reached());
        };
        let written = progress.finish();

        let checkpoint = orders.checkpoint();
        if written == 0 && *checkpoint == began {
            // Nothing has happened that is worth recording, or explaining.
            outcome
                .clone()
                .map_err(|error| self.gateway.blame_missing_token(self.platform, error))?;
        }
        let reached = checkpoint.reached();
        let go_on = if let Some(export) = &mut export {
            // This leaves no copy of the last page in the state file.
            export.append(&[], checkpoint)?;
            "run the same command again".to_owned()
        } else {
            format!("run again with --from {reached}")
        };
        let written = format!("{} written", progress::count(written));
        output::note(match outcome {
            Ok(()) if checkpoint.is_finished() => written,
            Ok(()) => {
                format!("{written}, up to {reached}; the rest is too recent, so {go_on} later")
            }
            Err(_) => format!("{written}, up to {reached}; for the rest, {go_on}"),
        });
        Ok(outcome?)
    }
}
