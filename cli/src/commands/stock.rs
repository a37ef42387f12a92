//! `kaifang stock`: sets the stock of the SKUs that have a seller's code.

use anyhow::Result;
use clap::Args;
use kaifang_apis::shop::Sku;
use serde::Serialize;

use crate::{
    input, output,
    platforms::{GatewayOptions, Platform, help},
};

const REMARKS: &[&str] = &[
    "It prints each SKU that was set, with the stock that it had.",
    help::CREDENTIALS,
];

#[derive(Debug, Args)]
#[command(after_help = help::closing(help::examples("stock"), REMARKS))]
pub struct Stock {
    /// The platform that the shop is on
    #[arg(ignore_case = true)]
    platform: Platform,
    /// The seller's own code for the SKU (商家编码); every SKU that has it is set
    sku_code: String,
    /// The new stock, and not a difference
    #[arg(value_parser = input::count, allow_negative_numbers = true)]
    quantity: u32,
    #[command(flatten)]
    gateway: GatewayOptions,
}

#[derive(Serialize)]
struct Set<'a> {
    #[serde(flatten)]
    sku: &'a Sku,
    quantity: u32,
}

impl Stock {
    pub async fn run(self) -> Result<()> {
        let code = input::id("SKU_CODE", &self.sku_code)?;
        let shop = self.gateway.one_shop(self.platform).await?;
        let error = match shop.set_stock(code, self.quantity).await {
            Ok(skus) => return self.print(&skus),
            Err(error) => error,
        };
        if !error.updated().is_empty() {
            // A reader that has gone must not hide the failure.
            _ = self.print(error.updated());
        }
        if error.failed().len() + error.updated().len() < 2 {
            return Err(self
                .gateway
                .blame_missing_token(self.platform, error.into()));
        }
        for (sku, error) in error.failed() {
            let id = sku.id.as_ref().or(sku.product_id.as_ref());
            output::warning(format!(
                "SKU {} was not set: {error}",
                id.unwrap_or(&sku.code)
            ));
        }
        Err(error.into())
    }

    fn print(&self, skus: &[Sku]) -> Result<()> {
        let quantity = self.quantity;
        output::json(
            &skus
                .iter()
                .map(|sku| Set { sku, quantity })
                .collect::<Vec<_>>(),
        )
    }
}
