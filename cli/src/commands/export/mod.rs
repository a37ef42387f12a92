//! `kaifang orders` and `kaifang refunds`: a range of time as JSON Lines, CSV or XLSX.

mod csv;
mod disk;
mod job;
mod journal;
mod position;
mod progress;
mod run;
mod sink;
mod spool;
mod state;
mod unseen;
mod xlsx;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, bail};
use clap::Args;
use kaifang::Timestamp;
use kaifang_apis::orders::{By, source::Rules};
use sha2::{Digest, Sha256};

pub use self::job::Subject;
use self::job::{Format, Job, Moment};
use self::position::Position;
use self::run::{Part, Run};
use self::sink::Sink;
use self::state::State;
use self::unseen::Unseen;
use crate::{
    exit,
    input::{self, When},
    output,
    platforms::{
        Flags, GatewayOptions, Platform, help,
        profile::{Flag, ForOrders, Given, Listing, Reading, Start},
    },
    store::Caller,
};

const REMARKS: &[&str] = &[
    "A TIME is a date with or without a time of day, now, today (今天), yesterday (昨天), or a span ago such as 7d or 12h.",
    "Times are in GMT+8 unless they give an offset.",
    "For people, write XLSX. For a program that reads a CSV file, pass --plain-ids.",
    help::CREDENTIALS,
];

/// How long after the hold-back has passed a relative range still means the export that it began.
const TOLERANCE: Duration = Duration::from_mins(25);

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
    /// The end of the range, which is not part of it [default: now]
    #[arg(long, value_name = "TIME")]
    to: Option<When>,
    /// Which time the range is about; needed with --to where a platform lists by both
    /// [default: changed, where the platform lists by it]
    #[arg(long, ignore_case = true)]
    by: Option<Moment>,
    /// Write to this file; the same command again goes on where an earlier run stopped
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// What to write [default: by the ending of --out, or else jsonl]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Write a CSV's long ids without the tab that keeps them text in a spreadsheet
    #[arg(long)]
    plain_ids: bool,
    /// Leave the last SPAN for a later run, since a platform lists an order some time after it happens
    #[arg(long, value_name = "SPAN", value_parser = input::span, default_value = "5min")]
    hold_back: Duration,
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
        let given = self.flags.check(self.platform)?;
        let out = self.out.as_deref().filter(|path| path.as_os_str() != "-");
        out.map(sink::check).transpose()?;
        let begun = out.map(State::begun).transpose()?.flatten();
        let format = sink::format_for(out, self.format, begun.as_ref().map(|job| job.format))?;
        let moment = self.moment(subject, begun.as_ref(), listing.lists.len() > 1)?;
        let by = self.by(subject, moment, listing.lists)?;
        let connection = self.gateway.for_shop(self.platform).await?;
        let asked = Job {
            subject,
            by: moment.filter(|_| by != listing.lists[0].by()),
            format,
            columns: match format {
                Format::Jsonl => Vec::new(),
                _ => header(&listing, by, given.list(&Flag::FIELDS)),
            },
            tabbed_ids: format == Format::Csv && out.is_some() && !self.plain_ids,
            ..self.job(&given, &connection.caller)?
        };
        let sink = self.open(out, &asked, begun.is_some())?;

        let job = sink.job();
        let resumed = sink.journal().and_then(|journal| journal.resumed.clone());
        let mut position = resumed.unwrap_or_default();
        let records = (listing.read)(&Reading {
            given: &given,
            connection: &connection,
            by,
            hold_back: self.hold_back,
            window: self.window.map_or(Duration::MAX, |minutes| {
                Duration::from_secs(60 * u64::from(minutes))
            }),
            start: (position.of(None).clone())
                .map_or(Start::Between(job.from, job.to), Start::Resume),
        })?;
        let table = listing.table.select(&job.columns);
        let mut unseen = Unseen::new(&job.fields, &listing.table);
        let parts = vec![Part::new(None, records, |record| Ok(record.into()))];
        let run = Run::new(parts, position, sink, &table, &mut unseen).await?;
        let has_written = run.has_written();
        if let Some((_, error)) = run.close(&table)?.pop() {
            return Err(match error.downcast() {
                Ok(error) => self.gateway.blame_missing_token(self.platform, error),
                Err(other) => other,
            });
        }
        if has_written {
            unseen.judge(&listing.table)?;
        }
        Ok(())
    }

    /// Opens the export, unless the range is empty or is no longer the one that the file is for.
    fn open(&self, out: Option<&Path>, asked: &Job, is_begun: bool) -> Result<Sink> {
        let Job { from, to, .. } = *asked;
        if !is_begun && to <= from {
            return Err(exit::usage(if to < from {
                format!("--to ({to}) is before --from ({from})")
            } else {
                "the range is empty: for one whole day, give the next day as --to".to_owned()
            }));
        }
        let sink = Sink::open(out, asked.clone(), self.same_shop)?;
        let (Some(out), Some(journal)) = (out, sink.journal()) else {
            return Ok(sink);
        };
        let (job, name) = (&journal.job, out.display());
        let is_complete = journal.resumed.as_ref().is_some_and(Position::is_finished);
        let range = format!("--from {} --to {}", job.from, job.to);
        if journal.was_caught_up && job.has_moved(asked, is_complete, self.hold_back + TOLERANCE) {
            let rest = if is_complete {
                ""
            } else {
                ". To add what it held back, give that range"
            };
            bail!(
                "{name} is an earlier export, for {range}, and the same words now mean another \
                 range; choose another --out, or delete it{rest}"
            );
        }
        if (job.from, job.to) != (from, to) {
            output::note(format!(
                "the export keeps the range that it began with, {range}; for a new one, choose \
                 another --out"
            ));
        }
        Ok(sink)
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

    /// `--by`, or what an earlier run took for it.
    fn moment(
        &self,
        subject: Subject,
        begun: Option<&Job>,
        has_both: bool,
    ) -> Result<Option<Moment>> {
        if let (None, None, Some(_), true) = (self.by, begun, self.to, has_both) {
            let records = subject.plural();
            return Err(exit::usage(format!(
                "with --to, say which time the range is about:\n  \
                 --by created  the {records} that were placed in it, as they are now\n  \
                 --by changed  those that last changed in it, without any that has changed since"
            )));
        }
        Ok(self.by.or(begun.and_then(|job| job.by)))
    }

    fn by(&self, subject: Subject, moment: Option<Moment>, lists: &[Rules]) -> Result<By> {
        let asked = moment.map(By::from);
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
        let (now, to) = (Timestamp::now(), self.to.unwrap_or(When::Ago(0)));
        Ok(Job {
            platform: self.platform.to_string(),
            app_key: self.platform.credentials().key.required()?,
            shop: given.shop().or(shop).map(str::to_owned),
            token_sha256: token.map(|token| hex::encode(Sha256::digest(token))),
            from: self.from.at(now)?,
            to: to.at(now)?,
            from_words: self.from.words(),
            to_words: to.words(),
            fields: given.list(&Flag::FIELDS).to_vec(),
            subject: Subject::Orders,
            by: None,
            format: Format::Jsonl,
            columns: Vec::new(),
            tabbed_ids: false,
        })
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
