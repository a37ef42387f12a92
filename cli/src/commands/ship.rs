//! `kaifang ship`: tells the platform that a parcel has left.

use anyhow::{Context, Result, anyhow};
use clap::{Args, ValueEnum};
use kaifang::ErrorKind;
use kaifang_apis::shop::{Carrier, Hold, ShipError, Shipment, Shipped};
use serde_json::json;

use crate::{
    exit, input, output,
    platforms::{GatewayOptions, Platform, help},
};

const REMARKS: &[&str] = &[
    "It reads the order first, so shipping the same parcel twice is harmless.",
    "Exit status: 0 shipped, now or earlier; 1 held, in conflict or failed; 2 wrong usage.",
];

#[derive(Debug, Args)]
#[command(after_help = help::closing(help::examples("ship"), REMARKS))]
pub struct Ship {
    /// The platform that the order is on
    #[arg(ignore_case = true)]
    platform: Platform,
    /// The order's id
    order: String,
    /// The carrier, such as 顺丰, SF or shunfeng, or the platform's own code for it
    #[arg(long, value_name = "NAME")]
    carrier: Carrier,
    /// The tracking number (运单号)
    #[arg(long)]
    number: String,
    /// So many units of one line; repeat it for each line of the parcel [default: all that is left]
    #[arg(long = "line", value_name = "ID=UNITS", value_parser = line)]
    lines: Vec<(String, u32)>,
    /// Ship although the order would be held for this reason
    #[arg(long, value_name = "HOLD", ignore_case = true)]
    despite: Vec<Despite>,
    #[command(flatten)]
    gateway: GatewayOptions,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Despite {
    /// A refund is open. Some platforms then reject the buyer's request
    Refund,
    /// The order is not waiting to be shipped
    NotReady,
}

fn line(typed: &str) -> Result<(String, u32)> {
    let text = input::narrow(typed);
    let (id, units) = text
        .split_once('=')
        .context("write the line's id, = and its units")?;
    Ok((input::id("--line", id)?, input::count(units)?))
}

impl Ship {
    pub async fn run(self) -> Result<()> {
        let order = input::id("ORDER", &input::narrow(&self.order))?;
        let number = input::id("--number", &input::narrow(&self.number))?;
        let mut shipment = Shipment::new(&order, self.carrier.clone(), &number);
        for (id, units) in &self.lines {
            shipment = shipment.line(id, *units);
        }
        for despite in &self.despite {
            shipment = shipment.despite(match despite {
                Despite::Refund => Hold::Refund,
                Despite::NotReady => Hold::NotReady,
            });
        }
        let shop = self.gateway.one_shop(self.platform).await?;
        let shipped = match shop
            .ship(shipment)
            .await
            .map_err(|error| self.blame(error))?
        {
            Shipped::Now => "now",
            Shipped::Already => {
                output::note("this parcel had been shipped already, so nothing was changed");
                "already"
            }
        };
        output::json(&json!({ "order": order, "number": number, "shipped": shipped }))
    }

    fn blame(&self, error: ShipError) -> anyhow::Error {
        match error {
            ShipError::Held {
                hold: Hold::Refund, ..
            } => anyhow!("{error}; --despite refund ships it even so"),
            ShipError::Held { .. } => {
                anyhow!("{error}; --despite not-ready asks the platform even so")
            }
            _ if error.outcome_unknown() => {
                anyhow!("{error}; it is safe to run the same command again, which finds out")
            }
            // With no code, it is not the gateway that refused.
            ShipError::Failed(error)
                if error.kind() == ErrorKind::InvalidRequest && error.code().is_none() =>
            {
                exit::usage(error)
            }
            other => self
                .gateway
                .blame_missing_token(self.platform, other.into()),
        }
    }
}
