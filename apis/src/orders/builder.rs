//! Choosing which orders to read, and refusing a range or checkpoint that cannot be.

use std::fmt;
use std::marker::PhantomData;
use std::time::Duration;

use kaifang::{Client, Error, RawJson, Timestamp};

use super::checkpoint::{Checkpoint, Progress};
use super::list::{OrderForm, OrderSource, Paging, Place};
use super::reader::Reader;
use super::stream::Orders;

const HOLD_BACK: Duration = Duration::from_secs(5 * 60);

/// The settings of an [`Orders`] stream, from [`Orders::of`]. A checkpoint does not carry them.
#[must_use = "finish with `between`, `since` or `resume`"]
pub struct OrdersBuilder<P: OrderSource, T> {
    client: Client<P>,
    pub(super) options: P::Options,
    hold_back: Duration,
    window: Duration,
    form: PhantomData<fn() -> T>,
}

impl<P: OrderSource, T: OrderForm<P>> OrdersBuilder<P, T> {
    pub(super) fn new(client: Client<P>) -> Self {
        Self {
            client,
            options: P::Options::default(),
            hold_back: HOLD_BACK,
            window: P::RULES.longest_window,
            form: PhantomData,
        }
    }

    /// Gives each order as the platform sent it, with all its fields and every digit.
    ///
    /// Nothing in it is [`Masked`](crate::Masked), so keep it out of logs.
    pub fn raw(self) -> OrdersBuilder<P, RawJson> {
        OrdersBuilder {
            client: self.client,
            options: self.options,
            hold_back: self.hold_back,
            window: self.window,
            form: PhantomData,
        }
    }

    /// How far short of the present to stop: five minutes unless set.
    ///
    /// Platforms list an order some time after it happens. One that takes longer than this is
    /// missed. Where the host's clock is fast, count on only half of it.
    pub fn hold_back(mut self, hold_back: Duration) -> Self {
        self.hold_back = hold_back;
        self
    }

    /// Asks for shorter windows than the longest that the platform accepts, in whole seconds.
    ///
    /// That costs calls, but helps when a busy shop's lists time out. TOP advises 30 minutes.
    pub fn window(mut self, length: Duration) -> Self {
        self.window = Duration::from_secs(length.as_secs().max(1)).min(P::RULES.longest_window);
        self
    }

    /// The orders from `from` up to, but not including, `to`.
    ///
    /// A range that runs backward, or starts earlier than the platform keeps orders, is refused.
    pub fn between(self, from: Timestamp, to: Timestamp) -> Result<Orders<T>, Error> {
        if to < from {
            return Err(P::RULES.refusal(format!(
                "the range ends at {to}, before it starts at {from}"
            )));
        }
        self.start(from, Some(to))
    }

    /// The orders from `from` on. The stream ends near the present, and each time that its
    /// checkpoint is resumed it gives what has happened since.
    pub fn since(self, from: Timestamp) -> Result<Orders<T>, Error> {
        self.start(from, None)
    }

    /// Goes on from where an earlier stream stood, to the end of that stream's range.
    ///
    /// A checkpoint of another platform or shop, or one that has grown too old, is refused. A client
    /// with a bare token does not know its shop, so that much is the caller's to keep apart.
    pub fn resume(self, checkpoint: Checkpoint) -> Result<Orders<T>, Error> {
        let (rules, at) = (P::RULES, checkpoint.0);
        let foreign = |theirs: &str, ours: &str| {
            Err(rules.refusal(format!("the checkpoint is for {theirs}, not for {ours}")))
        };
        if at.platform != rules.platform {
            return foreign(&at.platform, rules.platform);
        }
        let shop = self.shop();
        if at.shop != shop {
            let name = |shop: Option<String>| shop.unwrap_or_else(|| "an unnamed shop".to_owned());
            return foreign(&name(at.shop), &name(shop));
        }
        let place = at
            .window
            .as_ref()
            .map_or(&Place::Start, |window| &window.place);
        let has_cursor = matches!(place, Place::Cursor(_));
        if *place != Place::Start && has_cursor != (rules.paging == Paging::Cursor) {
            return foreign("a list that is paged another way", rules.method);
        }
        self.build(at)
    }

    fn shop(&self) -> Option<String> {
        P::shop(&self.options).or_else(|| self.client.shop_id().map(|id| format!("shop {id}")))
    }

    fn start(self, from: Timestamp, to: Option<Timestamp>) -> Result<Orders<T>, Error> {
        let (from, to) = (P::RULES.round_up(from), to.map(|to| P::RULES.round_up(to)));
        let at = Progress::new(P::RULES.platform, self.shop(), from, to);
        self.build(at)
    }

    fn build(self, at: Progress) -> Result<Orders<T>, Error> {
        if at.to != Some(at.from) {
            P::RULES.check_kept(at.reached(), self.client.now())?;
        }
        let list = Box::new((self.client, self.options));
        Ok(Orders::new(
            Reader::new(list, P::RULES, self.hold_back, self.window),
            at,
        ))
    }
}

impl<P: OrderSource, T> fmt::Debug for OrdersBuilder<P, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OrdersBuilder")
            .field("platform", &P::RULES.platform)
            .field("options", &self.options)
            .field("hold_back", &self.hold_back)
            .field("window", &self.window)
            .finish_non_exhaustive()
    }
}
