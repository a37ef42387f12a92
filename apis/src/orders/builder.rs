//! Choosing what to read, and refusing a range or checkpoint that cannot be.

use std::fmt;
use std::time::Duration;

use kaifang::{Client, Error, ErrorKind, RawJson, Timestamp};
use serde::de::DeserializeOwned;

use super::checkpoint::{Checkpoint, Progress};
use super::list::{Fetch, Form, Key, Served};
use super::raw;
use super::reader::Reader;
use super::source::{By, OrderSource, Paging, Place, RefundSource, Rules};
use super::stream::Orders;

const HOLD_BACK: Duration = Duration::from_secs(5 * 60);

/// What a row of platform `P` can be read as: its typed order or refund, or [`RawJson`].
pub trait OrderForm<P>: DeserializeOwned + Send + 'static {}

impl<P, T: DeserializeOwned + Send + 'static> OrderForm<P> for T {}

impl Orders<()> {
    /// Starts describing which orders of the client's shop to read.
    pub fn of<P: OrderSource>(client: &Client<P>) -> OrdersBuilder<P, P::Order> {
        let form = Form {
            fetch: |client, options, query| Box::pin(P::order_page(client, options, query)),
            key: Key::of,
        };
        let raw: Fetch<P, RawJson> =
            |client, options, query| Box::pin(P::order_page(client, options, query));
        OrdersBuilder::new(client, Subject::Orders(P::ORDER_LISTS), form, raw)
    }
}

/// Reads refunds as [`Orders`] reads orders, with the same settings, stream and guarantee.
///
/// ```no_run
/// # #[cfg(feature = "top")]
/// # async fn sync(shop: kaifang::Client<kaifang::Top>) -> Result<(), Box<dyn std::error::Error>> {
/// use kaifang_apis::orders::Refunds;
///
/// let mut refunds = Refunds::of(&shop).since("2026-11-20".parse()?)?;
/// while let Some(refund) = refunds.next().await {
///     println!("do not ship {:?}", refund?.oid);
/// }
/// # Ok(()) }
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Refunds;

impl Refunds {
    /// Starts describing which refunds of the client's shop to read.
    pub fn of<P: RefundSource>(client: &Client<P>) -> OrdersBuilder<P, P::Refund> {
        let form = Form {
            fetch: |client, options, query| Box::pin(P::refund_page(client, options, query)),
            key: Key::of,
        };
        let raw: Fetch<P, RawJson> =
            |client, options, query| Box::pin(P::refund_page(client, options, query));
        OrdersBuilder::new(client, Subject::Refunds(P::REFUND_LISTS), form, raw)
    }
}

/// What is read, and the platform's lists of it.
#[derive(Clone, Copy)]
enum Subject {
    Orders(&'static [Rules]),
    Refunds(&'static [Rules]),
}

impl Subject {
    fn parts(self) -> (&'static str, &'static [Rules]) {
        match self {
            Self::Orders(lists) => ("orders", lists),
            Self::Refunds(lists) => ("refunds", lists),
        }
    }

    fn list(self, by: Option<By>) -> Result<Rules, Error> {
        let (noun, lists) = self.parts();
        let Some(default) = lists.first() else {
            let message = format!("the platform has no list of {noun}");
            return Err(Error::new(ErrorKind::InvalidRequest, message));
        };
        let by = by.unwrap_or(default.by);
        let list = lists.iter().find(|list| list.by == by);
        list.copied().ok_or_else(|| {
            default.refusal(format!(
                "{} lists {noun} by time of {}, and not by time of {by}",
                default.platform, default.by
            ))
        })
    }

    /// What a checkpoint calls this list. The usual list of orders goes by its platform's name alone.
    fn name(self, list: &Rules) -> String {
        match self {
            Self::Orders([default, ..]) if default.by == list.by => list.platform.to_owned(),
            _ => format!("{} {} by {}", list.platform, self.parts().0, list.by),
        }
    }
}

/// The settings of an [`Orders`] stream, from [`Orders::of`] or [`Refunds::of`].
///
/// Of these, a checkpoint carries only [`by`](Self::by).
#[must_use = "finish with `between`, `since` or `resume`"]
pub struct OrdersBuilder<P: OrderSource, T> {
    settings: Settings<P>,
    form: Form<P, T>,
}

/// All that does not depend on the type of row.
struct Settings<P: OrderSource> {
    client: Client<P>,
    subject: Subject,
    raw: Fetch<P, RawJson>,
    options: P::Options,
    by: Option<By>,
    hold_back: Duration,
    window: Duration,
}

impl<P: OrderSource, T> OrdersBuilder<P, T> {
    fn new(client: &Client<P>, subject: Subject, form: Form<P, T>, raw: Fetch<P, RawJson>) -> Self {
        let settings = Settings {
            client: client.clone(),
            subject,
            raw,
            options: P::Options::default(),
            by: None,
            hold_back: HOLD_BACK,
            window: Duration::MAX,
        };
        Self { settings, form }
    }

    /// Sets the platform's own [options](OrderSource::Options). The built-in platforms have a method
    /// for each of theirs.
    pub fn options(mut self, options: P::Options) -> Self {
        self.settings.options = options;
        self
    }
}

impl<P: OrderSource, T: OrderForm<P>> OrdersBuilder<P, T> {
    /// Gives each row as the platform sent it, with all its fields and every digit.
    ///
    /// Nothing in it is [`Masked`](crate::Masked), so keep it out of logs.
    pub fn raw(self) -> OrdersBuilder<P, RawJson> {
        OrdersBuilder {
            form: Form {
                fetch: self.settings.raw,
                key: raw::key,
            },
            settings: self.settings,
        }
    }

    /// Which time the range is about: that of the last change unless set, where the platform lists so.
    ///
    /// [`By::Created`] suits a shop's first import. A time that the platform has no list for is refused.
    pub fn by(mut self, by: By) -> Self {
        self.settings.by = Some(by);
        self
    }

    /// How far short of the present to stop: five minutes unless set.
    ///
    /// Platforms list an order some time after it happens. One that takes longer than this is
    /// missed. Where the host's clock is fast, count on only half of it.
    pub fn hold_back(mut self, hold_back: Duration) -> Self {
        self.settings.hold_back = hold_back;
        self
    }

    /// Asks for shorter windows than the longest that the platform accepts, in whole seconds.
    ///
    /// That costs calls, but helps when a busy shop's lists time out.
    pub fn window(mut self, length: Duration) -> Self {
        self.settings.window = Duration::from_secs(length.as_secs().max(1));
        self
    }

    /// The rows from `from` up to, but not including, `to`.
    ///
    /// A range that runs backward, or starts earlier than the platform's list reaches, is refused.
    pub fn between(self, from: Timestamp, to: Timestamp) -> Result<Orders<T>, Error> {
        self.start(from, Some(to))
    }

    /// The rows from `from` on. The stream ends near the present, and each time that its
    /// checkpoint is resumed it gives what has happened since.
    pub fn since(self, from: Timestamp) -> Result<Orders<T>, Error> {
        self.start(from, None)
    }

    /// Goes on from where an earlier stream stood, to the end of that stream's range.
    ///
    /// A checkpoint of another platform, list or shop, or one that has grown too old, is refused. A
    /// client with a bare token does not know its shop, so that much is the caller's to keep apart.
    pub fn resume(self, checkpoint: Checkpoint) -> Result<Orders<T>, Error> {
        let (subject, at) = (self.settings.subject, checkpoint.0);
        let mut lists = subject.parts().1.iter();
        let stored = lists.find(|list| subject.name(list) == at.list);
        let rules = subject.list(self.settings.by.or(stored.map(Rules::by)))?;

        let foreign = |theirs: &str, ours: &str| {
            Err(rules.refusal(format!("the checkpoint is for {theirs}, not for {ours}")))
        };
        let (list, shop) = (subject.name(&rules), self.shop());
        if at.list != list {
            return foreign(&at.list, &list);
        }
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
        self.build(rules, at)
    }

    fn shop(&self) -> Option<String> {
        let Settings {
            client, options, ..
        } = &self.settings;
        P::shop(options).or_else(|| client.shop_id().map(|id| format!("shop {id}")))
    }

    fn start(self, from: Timestamp, to: Option<Timestamp>) -> Result<Orders<T>, Error> {
        let subject = self.settings.subject;
        let rules = subject.list(self.settings.by)?;
        if let Some(to) = to.filter(|&to| to < from) {
            return Err(rules.refusal(format!(
                "the range ends at {to}, before it starts at {from}"
            )));
        }
        let (from, to) = (rules.round_up(from), to.map(|to| rules.round_up(to)));
        let at = Progress::new(&subject.name(&rules), self.shop(), from, to);
        self.build(rules, at)
    }

    fn build(self, rules: Rules, at: Progress) -> Result<Orders<T>, Error> {
        let Self { settings, form } = self;
        if at.to != Some(at.from) {
            rules.check_kept(at.reached(), settings.client.now())?;
        }
        let list = Box::new(Served {
            client: settings.client,
            options: settings.options,
            rules,
            form,
        });
        let reader = Reader::new(list, rules, settings.hold_back, settings.window);
        Ok(Orders::new(reader, at))
    }
}

impl<P: OrderSource, T> fmt::Debug for OrdersBuilder<P, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings = &self.settings;
        let list = settings.subject.list(settings.by).ok();
        f.debug_struct("OrdersBuilder")
            .field("list", &list.map(|list| settings.subject.name(&list)))
            .field("options", &settings.options)
            .field("hold_back", &settings.hold_back)
            .field("window", &settings.window)
            .finish_non_exhaustive()
    }
}
