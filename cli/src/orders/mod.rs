//! `kaifang orders`: a range of time as JSON Lines.

mod export;
mod progress;
mod state;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::Args;
use kaifang::{Client, Kuaishou, RawJson, Timestamp, Top, Ymatou, Zhangzhongyun};
use kaifang_apis::orders::{OrderSource, Orders, OrdersBuilder};
use sha2::{Digest, Sha256};

use self::export::Export;
use self::progress::Progress;
use self::state::Job;
use crate::gateway::{FromEnv, GatewayOptions};
use crate::platform::{Credential, PlatformName};
use crate::{exit, output};

const AFTER_HELP: &str = "\
Examples:
  kaifang orders top --from 2026-11-20 --to 2026-11-21 --out orders.jsonl
  kaifang orders kuaishou --from '2026/11/20 9:30' --to 2026-11-20T12:00:00Z
  kaifang orders zhangzhongyun --channel 1024 --from 2026年11月1日 --to 2026年12月1日

An order's time is that of its last change on TOP and Kuaishou, and of its creation elsewhere.
Times are in GMT+8 unless they give an offset. The last five minutes are left for a later run.
Credentials come from KAIFANG_<PLATFORM>_KEY, _SECRET and _TOKEN.";

#[derive(Debug, Args)]
#[command(after_help = AFTER_HELP)]
pub struct ExportOrders {
    /// The platform to read
    #[arg(ignore_case = true)]
    platform: PlatformName,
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
    /// TOP: the fields of a trade to ask for [default: those that a shop's system uses]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', value_parser = field_name)]
    fields: Vec<String>,
    /// Zhangzhongyun: the channel, which a VIP account must name
    #[arg(long, value_name = "ID")]
    channel: Option<u64>,
    #[command(flatten)]
    gateway: GatewayOptions,
}

impl ExportOrders {
    pub async fn run(self) -> Result<()> {
        self.check()?;
        match self.platform {
            PlatformName::Top if self.fields.is_empty() => self.read::<Top>(|orders| orders).await,
            PlatformName::Top => self.read::<Top>(|orders| orders.fields(&self.fields)).await,
            PlatformName::Kuaishou => self.read::<Kuaishou>(|orders| orders).await,
            PlatformName::Ymatou => self.read::<Ymatou>(|orders| orders).await,
            PlatformName::Zhangzhongyun => {
                self.read::<Zhangzhongyun>(|orders| match self.channel {
                    Some(channel) => orders.channel_id(channel),
                    None => orders,
                })
                .await
            }
        }
    }

    fn check(&self) -> Result<()> {
        let (from, to) = (self.from, self.to);
        if to < from {
            return Err(exit::usage(format!(
                "--to ({to}) is before --from ({from})"
            )));
        }
        if !self.fields.is_empty() && self.platform != PlatformName::Top {
            return Err(exit::usage("--fields is only for top"));
        }
        if self.channel.is_some() && self.platform != PlatformName::Zhangzhongyun {
            return Err(exit::usage("--channel is only for zhangzhongyun"));
        }
        if to == from {
            output::warning("the range is empty: for one whole day, give the next day as --to");
        }
        Ok(())
    }

    async fn read<P: FromEnv + OrderSource>(
        &self,
        choose: impl Fn(OrdersBuilder<P, RawJson>) -> OrdersBuilder<P, RawJson>,
    ) -> Result<()> {
        let client = self.gateway.client(P::from_env()?).await?;
        let window = self
            .window
            .map_or(Duration::MAX, |minutes| Duration::from_secs(60) * minutes);
        let builder = || choose(Orders::of(&client).raw().window(window));
        let from_the_start = builder().between(self.from, self.to);

        let Some(path) = self.out.as_deref().filter(|path| path.as_os_str() != "-") else {
            return self.write(from_the_start?, None).await;
        };
        // A range that is refused should leave no file, but one that was begun in time can go on.
        if let Err(error) = &from_the_start
            && !path.exists()
        {
            return Err(error.clone().into());
        }
        let (export, checkpoint) = Export::open(path, self.job(&client)?, self.same_shop)?;
        let orders =
            checkpoint.map_or(from_the_start, |checkpoint| builder().resume(checkpoint))?;
        self.write(orders, Some(export)).await
    }

    fn job<P: FromEnv>(&self, client: &Client<P>) -> Result<Job> {
        let has_bare_token = P::NAME != PlatformName::Zhangzhongyun && client.shop_id().is_none();
        let token = P::NAME
            .optional(Credential::Token)?
            .filter(|_| has_bare_token);
        Ok(Job {
            platform: P::NAME.to_string(),
            app_key: P::NAME.required(Credential::Key)?,
            shop: self
                .channel
                .map(|id| id.to_string())
                .or(client.shop_id().map(str::to_owned)),
            token_sha256: token.map(|token| hex::encode(Sha256::digest(token))),
            from: self.from,
            to: self.to,
            fields: self.fields.clone(),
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

fn field_name(text: &str) -> Result<String, &'static str> {
    match text.trim() {
        "" => Err("a field's name is empty"),
        name => Ok(name.to_owned()),
    }
}
