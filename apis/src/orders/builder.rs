//! Choosing what to read, and refusing a range or checkpoint that cannot be.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use kaifang::__private::paging::Pace;
use kaifang::paging::Gap;
use kaifang::{Client, Error, ErrorKind, RawJson, Timestamp};

use super::ahead::Ahead;
use super::checkpoint::{Checkpoint, Progress};
use super::list::{BadRow, Fetch, List, Mapped, Raw, Typed};
use super::reader::Reader;
use super::source::{By, OrderSource, Record, RefundSource, Rules};
use super::stream::{Orders, Reports};

const HOLD_BACK: Duration = Duration::from_secs(5 * 60);

/// A sync of the last few minutes takes no extra call, however busy they were.
const SHORTEST_DIVIDED: Duration = Duration::from_secs(30 * 60);

/// How a checkpoint names a shop of which only a bare token is known.
const BY_TOKEN: &str = "the token with hash ";

impl Orders<()> {
    /// Starts describing which orders of the client's shop to read.
    pub fn of<P: OrderSource>(client: &Client<P>) -> OrdersBuilder<P, P::Order> {
        OrdersBuilder::of(
            client,
            Subject::Orders(P::ORDER_LISTS),
            |client, options, query| Box::pin(P::order_page(client, options, query)),
            |client, options, query| Box::pin(P::order_page(client, options, query)),
        )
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
        OrdersBuilder::of(
            client,
            Subject::Refunds(P::REFUND_LISTS),
            |client, options, query| Box::pin(P::refund_page(client, options, query)),
            |client, options, query| Box::pin(P::refund_page(client, options, query)),
        )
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

/// What an [`OrdersBuilder`] is for: an [`OrderSource`], or a type that stands for any of them.
pub trait Choices {
    /// What [`options`](OrdersBuilder::options) sets.
    type Options: fmt::Debug + Default + Send + Sync + 'static;
}

impl<P: OrderSource> Choices for P {
    type Options = P::Options;
}

/// A source's lists, once its options are settled.
struct Source<T> {
    subject: Subject,
    list: Arc<dyn List<T>>,
    pace: PaceOf,
    /// Whose rows the options pick.
    chosen_shop: Option<String>,
    /// Whose rows the client reads.
    own_shop: Option<String>,
}

type PaceOf = Box<dyn FnOnce(&Rules) -> Arc<Pace>>;

impl<T> Source<T> {
    fn with<U>(self, list: impl FnOnce(Arc<dyn List<T>>) -> Arc<dyn List<U>>) -> Source<U> {
        Source {
            subject: self.subject,
            list: list(self.list),
            pace: self.pace,
            chosen_shop: self.chosen_shop,
            own_shop: self.own_shop,
        }
    }
}

type Open<O, T> = Arc<dyn Fn(Arc<O>) -> Result<Source<T>, Error> + Send + Sync>;

/// The settings of an [`Orders`] stream, from [`Orders::of`] or [`Refunds::of`].
///
/// Of these, a checkpoint carries only [`by`](Self::by) and the shop's name.
#[must_use = "finish with `between`, `since` or `resume`"]
pub struct OrdersBuilder<P: Choices, T> {
    settings: Settings,
    options: Arc<P::Options>,
    open: Open<P::Options, T>,
    open_raw: Open<P::Options, RawJson>,
}

/// All that depends on neither the platform nor the type of row.
struct Settings {
    by: Option<By>,
    hold_back: Duration,
    window: Duration,
    shop_name: Option<String>,
    reports: Reports,
}

impl<P: OrderSource, T: Record> OrdersBuilder<P, T> {
    fn of(
        client: &Client<P>,
        subject: Subject,
        fetch: Fetch<P, T>,
        raw: Fetch<P, RawJson>,
    ) -> Self {
        fn open<P: OrderSource, T>(
            client: Client<P>,
            subject: Subject,
            fetch: Fetch<P, RawJson>,
            list: impl Fn(Raw<P>) -> Arc<dyn List<T>> + Send + Sync + 'static,
        ) -> Open<P::Options, T> {
            Arc::new(move |options| {
                let by_id = client.shop_id().map(|id| format!("shop {id}"));
                let by_token = || Some(format!("{BY_TOKEN}{}", client.token_hash()?));
                let paced = client.clone();
                Ok(Source {
                    subject,
                    pace: Box::new(move |rules| paced.pace(rules.method, rules.gap)),
                    chosen_shop: P::shop(&options),
                    own_shop: by_id.or_else(by_token),
                    list: list(Raw {
                        client: client.clone(),
                        options,
                        fetch,
                    }),
                })
            })
        }

        Self::new(
            open(client.clone(), subject, raw, move |raw| {
                Arc::new(Typed { raw, fetch })
            }),
            open(client.clone(), subject, raw, |raw| Arc::new(raw)),
        )
    }
}

impl<P: Choices, T> OrdersBuilder<P, T> {
    fn new(open: Open<P::Options, T>, open_raw: Open<P::Options, RawJson>) -> Self {
        let settings = Settings {
            by: None,
            hold_back: HOLD_BACK,
            window: Duration::MAX,
            shop_name: None,
            reports: Reports::default(),
        };
        Self {
            settings,
            options: Arc::default(),
            open,
            open_raw,
        }
    }

    /// Sets the platform's own [options](OrderSource::Options). The built-in platforms have a method
    /// for each of theirs.
    pub fn options(mut self, options: P::Options) -> Self {
        self.options = Arc::new(options);
        self
    }
}

impl<P: Choices, T: Send + 'static> OrdersBuilder<P, T> {
    /// A builder whose every start gives `error`.
    #[doc(hidden)]
    pub fn failing(error: Error) -> Self {
        let raw = error.clone();
        Self::new(
            Arc::new(move |_| Err(error.clone())),
            Arc::new(move |_| Err(raw.clone())),
        )
    }

    /// The same lists, settings and checkpoints, with each row converted. It settles the options.
    #[doc(hidden)]
    pub fn map_rows<Q: Choices, U: 'static>(
        self,
        convert: impl Fn(T) -> U + Send + Sync + 'static,
    ) -> OrdersBuilder<Q, U> {
        let Self {
            settings,
            options,
            open,
            open_raw,
        } = self;
        let (convert, same_options) = (Arc::new(convert), Arc::clone(&options));
        OrdersBuilder {
            settings,
            options: Arc::default(),
            open: Arc::new(move |_| {
                let convert = Arc::clone(&convert);
                Ok(open(Arc::clone(&options))?.with(|list| Arc::new(Mapped { list, convert })))
            }),
            open_raw: Arc::new(move |_| open_raw(Arc::clone(&same_options))),
        }
    }

    /// Gives each row as the platform sent it, with all its fields and every digit.
    ///
    /// Nothing in it is [`Masked`](kaifang::Masked), so keep it out of logs.
    pub fn raw(self) -> OrdersBuilder<P, RawJson> {
        OrdersBuilder {
            settings: self.settings,
            options: self.options,
            open: Arc::clone(&self.open_raw),
            open_raw: self.open_raw,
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

    /// Names the shop in checkpoints, for a client with a bare token.
    ///
    /// Such a checkpoint is otherwise tied to that token, by a hash, and is refused under any other.
    /// With a name it outlasts the token. A checkpoint that has no name yet takes this one.
    pub fn shop_name(mut self, name: impl Into<String>) -> Self {
        self.settings.shop_name = Some(name.into());
        self
    }

    /// Goes past a window that stays short of its total, and calls `report` with each.
    ///
    /// This is for a shop whose totals count rows that the platform never shows. By default such a
    /// window ends the stream with an error, and the checkpoint stays before it. Either way the
    /// window has first been waited for, and narrowed to about one page.
    pub fn accept_gaps(mut self, report: impl FnMut(Gap) + Send + Sync + 'static) -> Self {
        self.settings.reports.gap = Some(Box::new(report));
        self
    }

    /// Goes past a row that cannot be decoded, and calls `keep` with each, before the checkpoint
    /// passes it.
    ///
    /// By default such a row ends the stream with an error that names its id, after the rows before
    /// it. A page that has one costs a second call.
    pub fn set_aside(mut self, keep: impl FnMut(BadRow) + Send + Sync + 'static) -> Self {
        self.settings.reports.bad_row = Some(Box::new(keep));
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
    /// A checkpoint of another platform, list or shop, or one that has grown too old, is refused. So
    /// is one that was made with another bare token, unless the shop is [named](Self::shop_name).
    pub fn resume(self, checkpoint: Checkpoint) -> Result<Orders<T>, Error> {
        let source = (self.open)(Arc::clone(&self.options))?;
        let (subject, mut at) = (source.subject, checkpoint.0.migrated());
        let mut lists = subject.parts().1.iter();
        let stored = lists.find(|list| subject.name(list) == at.list);
        let rules = subject.list(self.settings.by.or(stored.map(Rules::by)))?;

        let foreign = |theirs: &str, ours: &str, advice: &str| {
            Err(rules.refusal(format!(
                "the checkpoint is for {theirs}, not for {ours}{advice}"
            )))
        };
        let (list, shop) = (subject.name(&rules), self.shop(&source));
        if at.list != list {
            return foreign(&at.list, &list, "");
        }
        let is_token =
            |shop: &Option<String>| shop.as_ref().is_some_and(|shop| shop.starts_with(BY_TOKEN));
        let is_named = self.settings.shop_name.is_some() && source.chosen_shop.is_none();
        // Release 0.1 stored no shop for a bare token.
        let is_taken_over = match at.shop {
            None => is_named || is_token(&shop),
            Some(_) => is_named && is_token(&at.shop),
        };
        if at.shop != shop && !is_taken_over {
            let advice = if is_token(&at.shop) {
                "; if that is the same shop, name it with `shop_name`"
            } else {
                ""
            };
            let name = |shop: Option<String>| shop.unwrap_or_else(|| "an unnamed shop".to_owned());
            return foreign(&name(at.shop), &name(shop), advice);
        }
        at.shop = shop;
        self.build(source, rules, at)
    }

    fn shop(&self, source: &Source<T>) -> Option<String> {
        let named = self
            .settings
            .shop_name
            .as_ref()
            .map(|name| format!("shop {name}"));
        source
            .chosen_shop
            .clone()
            .or(named)
            .or(source.own_shop.clone())
    }

    fn start(self, from: Timestamp, to: Option<Timestamp>) -> Result<Orders<T>, Error> {
        let source = (self.open)(Arc::clone(&self.options))?;
        let rules = source.subject.list(self.settings.by)?;
        if let Some(to) = to.filter(|&to| to < from) {
            return Err(rules.refusal(format!(
                "the range ends at {to}, before it starts at {from}"
            )));
        }
        let (from, to) = (rules.round_up(from), to.map(|to| rules.round_up(to)));
        let at = Progress::new(&source.subject.name(&rules), self.shop(&source), from, to);
        self.build(source, rules, at)
    }

    fn build(self, source: Source<T>, rules: Rules, at: Progress) -> Result<Orders<T>, Error> {
        if at.to != Some(at.from) {
            rules.check_kept(at.from, source.list.now())?;
        }
        let settings = self.settings;
        let mut reader = Reader::new(source.list, rules, settings.hold_back, settings.window, &at);
        let pace = (source.pace)(&rules);
        let widest = pace.most() as usize;
        if widest > 1 {
            reader.allow_parts(SHORTEST_DIVIDED);
        }
        let batches = Ahead::new(reader, Some(pace), widest);
        Ok(Orders::new(batches, rules, at, settings.reports))
    }
}

impl<P: Choices, T> fmt::Debug for OrdersBuilder<P, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings = &self.settings;
        f.debug_struct("OrdersBuilder")
            .field("options", &self.options)
            .field("by", &settings.by)
            .field("hold_back", &settings.hold_back)
            .field("window", &settings.window)
            .field("shop_name", &settings.shop_name)
            .finish_non_exhaustive()
    }
}
