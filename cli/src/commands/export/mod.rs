//! `kaifang orders` and `kaifang refunds`: a range of time as JSON Lines, CSV or XLSX.

mod aside;
mod columns;
mod common;
mod csv;
mod disk;
mod found;
mod job;
mod journal;
mod lineup;
mod namesake;
mod options;
mod own;
mod position;
mod progress;
mod rows;
mod run;
mod sink;
mod spool;
mod state;
mod unseen;
mod xlsx;

use anyhow::Result;
use kaifang_apis::shop::{Order, Refund};

use self::{job::Columns, options::Target};
pub use self::{job::Subject, options::Options};
use crate::platforms::help;

const REMARKS: &[&str] = &[
    "A TIME is a date with or without a time of day, now, today (今天), yesterday (昨天), or a span ago such as 7d or 12h.",
    "Times are in GMT+8 unless they give an offset.",
    "Repeat --shop to pick several stored shops, each by its id, PLATFORM:ID or its name.",
    "For people, write XLSX. For a program that reads a CSV file, pass --plain-ids.",
    help::CREDENTIALS,
];

pub fn after_help(subject: Subject) -> String {
    let all = match subject {
        Subject::Orders => {
            "orders all --from yesterday --to today --by created --language zh --out 订单.xlsx"
        }
        Subject::Refunds => "refunds all --from 7d --out refunds.xlsx",
    };
    help::closing(
        [all].into_iter().chain(help::examples(subject.plural())),
        REMARKS,
    )
}

pub async fn run(options: Options, subject: Subject) -> Result<()> {
    let request = options.request(subject)?;
    match (options.target, request.job.kind, subject) {
        (Target::One(platform), Columns::Platform, _) => own::export(request, platform).await,
        (_, _, Subject::Orders) => common::export::<Order>(request).await,
        (_, _, Subject::Refunds) => common::export::<Refund>(request).await,
    }
}
