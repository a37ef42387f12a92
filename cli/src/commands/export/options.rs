//! The command line of an export, and what it means beside an earlier run.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Result, bail};
use clap::{
    Args, ValueEnum,
    builder::{PossibleValue, PossibleValuesParser, TypedValueParser},
};
use kaifang::Timestamp;
use kaifang_apis::orders::{By, Checkpoint};

use super::{
    job::{Columns, Format, Job, Language, Moment, Subject},
    position::Position,
    sink::{self, Sink},
    state::State,
};
use crate::{
    exit,
    input::{self, When},
    output,
    platforms::{
        Flags, GatewayOptions, Platform,
        profile::{ForOrders, Plan, Start},
    },
};

/// How long after the hold-back has passed a relative range still means the export that it began.
const TOLERANCE: Duration = Duration::from_mins(25);

#[derive(Debug, Args)]
pub struct Options {
    /// The platform to read, or all
    #[arg(value_name = "PLATFORM", ignore_case = true, value_parser = target())]
    pub target: Target,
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
    /// The platform's own columns, or the same for every platform
    /// [default: platform for one shop, and common for several]
    #[arg(long, ignore_case = true)]
    columns: Option<Columns>,
    /// The language of a spreadsheet's headers and statuses, in the common columns [default: en]
    #[arg(long, visible_alias = "lang", ignore_case = true)]
    language: Option<Language>,
    /// Write a CSV's long ids without the tab that keeps them text in a spreadsheet
    #[arg(long)]
    plain_ids: bool,
    /// Leave the last SPAN for a later run, since a platform lists an order some time after it happens
    #[arg(long, value_name = "SPAN", value_parser = input::span, default_value = "5min")]
    hold_back: Duration,
    /// Go past rows that a list counts and never shows, with a warning for each gap
    #[arg(long)]
    accept_gaps: bool,
    /// Go past rows that do not fit the common columns, and add them to this file as they came
    #[arg(long, value_name = "FILE")]
    pub set_aside: Option<PathBuf>,
    /// Go on with --out although the token has changed, since it is the same shop's
    #[arg(long, requires = "out")]
    pub same_shop: bool,
    /// Ask for at most this many minutes at a time, if a busy shop's lists time out
    #[arg(long, value_name = "MINUTES", value_parser = clap::value_parser!(u32).range(1..))]
    window: Option<u32>,
    #[command(flatten)]
    pub flags: Flags<ForOrders>,
    #[command(flatten)]
    pub gateway: GatewayOptions,
}

#[derive(Debug, Clone, Copy)]
pub enum Target {
    All,
    One(Platform),
}

fn target() -> impl TypedValueParser<Value = Target> {
    let all = PossibleValue::new("all")
        .alias("全部")
        .help("Every shop that is stored, or that the environment names");
    let platforms = Platform::all().filter_map(|platform| platform.to_possible_value());
    PossibleValuesParser::new(platforms.chain([all]))
        .map(|name| Platform::from_str(&name, true).map_or(Target::All, Target::One))
}

/// An export as far as the command line and the file decide it, before any shop is looked at.
pub struct Request<'a> {
    pub options: &'a Options,
    /// Whose records it has is yet to be filled in.
    pub job: Job,
    out: Option<&'a Path>,
    is_begun: bool,
}

impl Options {
    /// What the command line leaves out is as an earlier run had it.
    pub fn request(&self, subject: Subject) -> Result<Request<'_>> {
        let out = self.out.as_deref().filter(|path| path.as_os_str() != "-");
        out.map(sink::check).transpose()?;
        let begun = out.map(State::begun).transpose()?.flatten();
        let begun = begun.as_ref();
        let format = sink::format_for(out, self.format, begun.map(|job| job.format))?;
        let (now, to) = (Timestamp::now(), self.to.unwrap_or(When::Ago(0)));
        let job = Job {
            platform: match self.target {
                Target::All => "all".to_owned(),
                Target::One(platform) => platform.to_string(),
            },
            app_key: String::new(),
            shop: None,
            token_sha256: None,
            from: self.from.at(now)?,
            to: to.at(now)?,
            from_words: self.from.words(),
            to_words: to.words(),
            fields: Vec::new(),
            subject,
            by: self.by.or(begun.and_then(|job| job.by)),
            format,
            kind: self.kind(begun)?,
            language: self
                .language
                .or(begun.map(|job| job.language))
                .unwrap_or_default(),
            columns: Vec::new(),
            tabbed_ids: format == Format::Csv && out.is_some() && !self.plain_ids,
        };
        Ok(Request {
            options: self,
            job,
            out,
            is_begun: begun.is_some(),
        })
    }

    fn kind(&self, begun: Option<&Job>) -> Result<Columns> {
        let several = matches!(self.target, Target::All) || self.gateway.shops.len() > 1;
        let has_only_common = matches!(
            self.target,
            Target::One(platform) if platform.orders().is_none() && platform.marketplace().is_some()
        );
        let kind = match self.columns {
            Some(asked) => asked,
            None if several || has_only_common => Columns::Common,
            None => begun.map(|job| job.kind).unwrap_or_default(),
        };
        let misfit = match kind {
            Columns::Platform if several => {
                "a platform's own columns do not say whose a row is: for several shops, leave out --columns".to_owned()
            }
            Columns::Platform if self.language.is_some() => "--language needs --columns common".to_owned(),
            Columns::Platform if self.set_aside.is_some() => "--set-aside needs --columns common".to_owned(),
            Columns::Platform => return Ok(kind),
            Columns::Common => match self.flags.any() {
                Some(flag) => format!("--{flag} is only for one shop, in its platform's own columns"),
                None => return Ok(kind),
            },
        };
        Err(exit::usage(misfit))
    }
}

impl Request<'_> {
    /// Which of a platform's lists to read. They are given with the default first.
    pub fn by(&self, platform: Platform, lists: &[By]) -> Result<By> {
        let (records, asked) = (self.job.subject.plural(), self.job.by.map(By::from));
        let is_one_of_all = matches!(self.options.target, Target::All);
        match (asked, lists) {
            (None, [_, _, ..]) if self.options.to.is_some() && !self.is_begun => {
                Err(exit::usage(format!(
                    "with --to, say which time the range is about:\n  \
                 --by created  the {records} that were placed in it, as they are now\n  \
                 --by changed  those that last changed in it, without any that has changed since"
                )))
            }
            (Some(by), _) if lists.contains(&by) => Ok(by),
            (None, [default, ..]) => Ok(*default),
            (Some(By::Changed), [only]) if is_one_of_all => {
                output::note(format!(
                    "{platform} knows no time of change, so its {records} go by their creation"
                ));
                Ok(*only)
            }
            _ if is_one_of_all => Err(exit::usage(format!(
                "{platform} does not list {records} by that time: pass --by changed, or pick other shops with --shop"
            ))),
            _ => Err(exit::usage(format!(
                "{platform} does not list {records} by that time: leave out --by"
            ))),
        }
    }

    /// How to read one shop for an export that has been opened.
    pub fn plan(&self, sink: &Sink, by: By, checkpoint: Option<Checkpoint>) -> Plan {
        let (options, job) = (self.options, sink.job());
        let minutes = options
            .window
            .map(|minutes| Duration::from_mins(minutes.into()));
        Plan {
            by,
            hold_back: options.hold_back,
            window: minutes.unwrap_or(Duration::MAX),
            accept_gaps: options.accept_gaps,
            start: checkpoint.map_or(Start::Between(job.from, job.to), Start::Resume),
        }
    }

    /// Opens the export, unless the range is empty or is no longer the one that the file is for.
    pub fn open(&self, asked: &Job) -> Result<Sink> {
        let Job { from, to, .. } = *asked;
        if !self.is_begun && to <= from {
            return Err(exit::usage(if to < from {
                format!("--to ({to}) is before --from ({from})")
            } else {
                "the range is empty: for one whole day, give the next day as --to".to_owned()
            }));
        }
        let sink = Sink::open(self.out, asked.clone(), self.options.same_shop)?;
        let (Some(out), Some(journal)) = (self.out, sink.journal()) else {
            return Ok(sink);
        };
        let (job, name) = (&journal.job, out.display());
        let is_complete = journal.resumed.as_ref().is_some_and(Position::is_finished);
        let range = format!("--from {} --to {}", job.from, job.to);
        if journal.was_caught_up
            && job.has_moved(asked, is_complete, self.options.hold_back + TOLERANCE)
        {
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
}
