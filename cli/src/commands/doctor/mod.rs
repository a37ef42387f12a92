//! `kaifang doctor`: whether the store, the apps and their shops are set up right.

mod app;
mod gateway;
mod report;
mod sample;
mod shop;

use std::env::consts::{ARCH, OS};

use anyhow::{Result, bail};
use clap::Args;
use futures_util::future::join_all;

use self::report::Report;
use crate::{
    output,
    platforms::{GatewayOptions, Platform, help, profile::Given},
    store,
};

const REMARKS: &[&str] = &[
    "It makes only reads, and few of them. Its report holds no secret and no buyer's data.",
    "Exit status: 0 all is well, 1 a check failed, 2 wrong usage.",
    help::CREDENTIALS,
];

#[derive(Debug, Args)]
#[command(after_help = help::closing(["doctor"].into_iter().chain(help::examples("doctor")), REMARKS))]
pub struct Doctor {
    /// The platform to check [default: each whose credentials are set]
    #[arg(ignore_case = true)]
    platform: Option<Platform>,
    #[command(flatten)]
    gateway: GatewayOptions,
}

impl Doctor {
    pub async fn run(self) -> Result<()> {
        let mut report = Report::heading("store");
        let connection = match self.gateway.for_stored_shops().await {
            Ok(connection) => {
                let key = if store::require_key().is_ok() {
                    "is set"
                } else {
                    "is not set, so tokens are stored in the clear"
                };
                report.ok("store", format_args!("it opens; KAIFANG_STORE_KEY {key}"));
                connection
            }
            Err(error) => {
                report.fail("store", error, app::MEND_THE_STORE);
                self.gateway.without_a_store()?
            }
        };
        match self.platforms() {
            Ok(platforms) => {
                let picked = &self.gateway.shops;
                let checks = platforms
                    .into_iter()
                    .map(|platform| app::check(platform, &connection, &self.gateway));
                let checks = join_all(checks).await;
                for typed in picked {
                    if !checks
                        .iter()
                        .any(|(_, shops)| shops.iter().any(|shop| shop.is_called(typed)))
                    {
                        report.fail(
                            "store",
                            format_args!("it has no shop {typed}"),
                            "`kaifang shops` lists those it has",
                        );
                    }
                }
                for (check, _) in checks {
                    report.append(check);
                }
            }
            Err(error) => report.fail("credentials", error, help::CREDENTIALS),
        }

        // The verdict is the exit status, even for a reader that has gone.
        let version = env!("CARGO_PKG_VERSION");
        let printed = output::print(format_args!("kaifang {version} on {OS} {ARCH}\n{report}"));
        if report.failures > 0 {
            bail!("checks that failed: {}", report.failures);
        }
        printed
    }

    fn platforms(&self) -> Result<Vec<Platform>> {
        if let Some(platform) = self.platform {
            return Ok(vec![platform]);
        }
        let set_up = Platform::set_up(|_| true)?;
        let is_whole = |platform: &Platform| platform.app(&Given::default()).is_ok();
        // Two gateways can share an app, of which the user may mean to use one.
        let is_meant = |platform: &&Platform| {
            let key = platform.credentials().key.name;
            let mut sharers = set_up
                .iter()
                .filter(|other| other.credentials().key.name == key);
            is_whole(platform) || !sharers.any(is_whole)
        };
        Ok(set_up.iter().filter(is_meant).copied().collect())
    }
}
