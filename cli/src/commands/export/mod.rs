//! `kaifang orders` and `kaifang refunds`: a range of time as JSON Lines, CSV or XLSX.

mod csv;
mod disk;
mod job;
mod journal;
mod progress;
mod sink;
mod spool;
mod state;
mod unseen;
mod xlsx;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::Args;
use kaifang::{RawJson, Timestamp};
use kaifang_apis::orders::{By, Orders, source::Rules};
use sha2::{Digest, Sha256};

pub use self::job::Subject;
use self::job::{Format, Job, Moment};
use self::progress::Progress;
use self::sink::Sink;
use self::unseen::Unseen;
use crate::{
    exit,
    input::When,
    output::{self, table::Table},
    platforms::{
        Flags, GatewayOptions, Platform, help,
        profile::{Flag, ForOrders, Given, Listing, Reading, Start},
    },
    store::Caller,
};

const REMARKS: &[&str] = &[
    "A TIME is a date with or without a time of day, now, today (今天), yesterday (昨天), or a span ago such as 7d or 12h.",
    "Times are in GMT+8 unless they give an offset. The last five minutes are left for a later run.",
    "A spreadsheet rounds long ids when it opens a CSV: for people, write XLSX.",
    help::CREDENTIALS,
];

pub fn after_help(subject: Subject) -> String {
    help::closing(help::examples(subject.plural()), REMARKS)
}

#[derive(Debug, Args)]
pub struct Export {
    /// The platform to read
    #[arg(ignore_case = true)]
    platform: Platform,
    /// The start of the range
    #[arg(long, value_name = "TIME")]
    from: When,
    /// The end of the range, which is not part of it
    #[arg(long, value_name = "TIME", default_value = "now")]
    to: When,
    /// Which time the range is about [default: changed, where the platform lists by it]
    #[arg(long, ignore_case = true)]
    by: Option<Moment>,
    /// Write to this file; the same command again goes on where an earlier run stopped
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// What to write [default: by the ending of --out, or else jsonl]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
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

impl Export {
    pub async fn run(self, subject: Subject) -> Result<()> {
        let listing = self.listing(subject)?;
        let by = self.by(subject, listing.lists)?;
        let given = self.flags.check(self.platform)?;
        let connection = self.gateway.for_shop(self.platform).await?;
        let out = self.out.as_deref().filter(|path| path.as_os_str() != "-");
        let format = sink::format_for(out, self.format)?;
        let asked = Job {
            subject,
            by: self.by.filter(|_| by != listing.lists[0].by()),
            format,
            columns: match format {
                Format::Jsonl => Vec::new(),
                _ => header(&listing, by, given.list(&Flag::FIELDS)),
            },
            ..self.job(&given, &connection.caller)?
        };
        let asked_range = (asked.from, asked.to);
        // With both ends fixed, this needs no look at what an earlier run made of them.
        if asked.from_words.is_none() && asked.to_words.is_none() {
            check_order(&asked)?;
        }
        let sink = Sink::open(out, asked, self.same_shop)?;

        let job @ Job { from, to, .. } = sink.job();
        check_order(job)?;
        if from == to {
            output::warning("the range is empty: for one whole day, give the next day as --to");
        } else if (*from, *to) != asked_range {
            output::note(format!(
                "the export keeps the range that it began with, from {from} to {to}; \
                 for a new one, choose another --out"
            ));
        }
        let resumed = sink.journal().and_then(|journal| journal.resumed.clone());
        let records = (listing.read)(&Reading {
            given: &given,
            connection: &connection,
            by,
            window: self.window.map_or(Duration::MAX, |minutes| {
                Duration::from_secs(60 * u64::from(minutes))
            }),
            start: resumed.map_or(Start::Between(*from, *to), Start::Resume),
        })?;
        let table = listing.table.select(&job.columns);
        let unseen = Unseen::new(&job.fields, &listing.table);
        self.write(records, &table, unseen, sink).await
    }

    fn listing(&self, subject: Subject) -> Result<Listing> {
        let of = |platform: Platform| match subject {
            Subject::Orders => platform.orders(),
            Subject::Refunds => platform.refunds(),
        };
        of(self.platform).ok_or_else(|| {
            let others = Platform::all().filter(|&other| of(other).is_some());
            let others: Vec<_> = others.map(|other| other.name()).collect();
            exit::usage(format!(
                "{} lists no {}; those that do are {}",
                self.platform,
                subject.plural(),
                others.join(", ")
            ))
        })
    }

    fn by(&self, subject: Subject, lists: &[Rules]) -> Result<By> {
        let asked = self.by.map(By::from);
        let mut offered = lists.iter().map(Rules::by);
        let by = offered.find(|&by| asked.is_none_or(|asked| asked == by));
        by.ok_or_else(|| {
            exit::usage(format!(
                "{} does not list {} by that time: leave out --by",
                self.platform,
                subject.plural()
            ))
        })
    }

    /// Whose records of which range are asked for, as orders in JSON Lines.
    fn job(&self, given: &Given, caller: &Caller) -> Result<Job> {
        let (shop, token) = match caller {
            Caller::App => (None, None),
            Caller::Token(token) => (None, Some(token)),
            Caller::Shop(id) => (Some(id.as_str()), None),
        };
        let now = Timestamp::now();
        Ok(Job {
            platform: self.platform.to_string(),
            app_key: self.platform.credentials().key.required()?,
            shop: given.shop().or(shop).map(str::to_owned),
            token_sha256: token.map(|token| hex::encode(Sha256::digest(token))),
            from: self.from.at(now)?,
            to: self.to.at(now)?,
            from_words: self.from.words(),
            to_words: self.to.words(),
            fields: given.list(&Flag::FIELDS).to_vec(),
            subject: Subject::Orders,
            by: None,
            format: Format::Jsonl,
            columns: Vec::new(),
        })
    }

    async fn write(
        &self,
        mut records: Orders<RawJson>,
        table: &Table,
        mut unseen: Unseen,
        mut sink: Sink,
    ) -> Result<()> {
        let before = sink.journal().map_or(0, |journal| journal.records);
        let mut progress = Progress::new(sink.job(), before);
        let outcome = loop {
            let page = match records.next_page().await {
                Some(Ok(page)) => page,
                Some(Err(error)) => break Err(error),
                None => break Ok(()),
            };
            let page: Vec<&str> = page.iter().map(RawJson::as_str).collect();
            progress.hidden(|| sink.append(table, &page, records.checkpoint()))?;
            unseen.look_in(&page);
            progress.advance(page.len(), records.checkpoint().reached());
        };
        let written = progress.finish();
        let checkpoint = records.checkpoint();
        let reached = checkpoint.reached();
        if let (0, Err(error)) = (written, &outcome) {
            // No file is kept, so the same command would spend its quota on the same empty days.
            if reached > sink.job().from {
                output::note(format!(
                    "the range begins with no {}; to skip that part, give --from {reached}",
                    sink.job().subject.plural()
                ));
            }
            let error = error.clone();
            return Err(self.gateway.blame_missing_token(self.platform, error));
        }

        if written > before {
            unseen.warn();
        }
        let go_on = match sink.journal() {
            Some(_) => "run the same command again".to_owned(),
            None => format!("run again with --from {reached}"),
        };
        let written = format!("{} written", sink.job().subject.count(written));
        sink.close(table, checkpoint)?;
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

/// The names of all the columns, or of those that `--fields` leads to.
fn header(listing: &Listing, by: By, fields: &[String]) -> Vec<String> {
    if fields.is_empty() {
        return listing.table.header();
    }
    let unasked = (listing.unasked)(by).iter().map(|&field| field.to_owned());
    let unasked = unasked.filter(|field| !fields.contains(field));
    let fields: Vec<_> = fields.iter().cloned().chain(unasked).collect();
    listing.table.select(&fields).header()
}

fn check_order(Job { from, to, .. }: &Job) -> Result<()> {
    if to < from {
        let message = format!("--to ({to}) is before --from ({from})");
        return Err(exit::usage(message));
    }
    Ok(())
}
