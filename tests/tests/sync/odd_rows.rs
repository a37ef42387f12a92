//! Totals that come and go, rows that lack or share their keys, and a restart after every row.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use futures_util::TryStreamExt;
use kaifang::platform::{Attempt, Encoding, HttpRequest, Payload, Reply as Answer, Secret};
use kaifang::{Client, Error, Platform, Timestamp, Top, Ymatou};
use kaifang_apis::orders::source::{Listing, Paging, Query, Record, Rules};
use kaifang_apis::orders::{By, OrderSource, Orders};
use kaifang_apis::top::trade::TradesSoldGet;
use kaifang_sandbox::{Gateway, Reply};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::lists::{List, OrderChanges, drain};
use crate::shop::{DAY, MINUTE, SECOND, Shop, ago, empty, later};

const PAGE: u32 = 10;
const KINDS: [Paging; 4] = [
    Paging::Backward,
    Paging::Forward,
    Paging::Unsorted,
    Paging::Cursor,
];

/// A source that answers from its [`Table`], as the list `KINDS[KIND]`.
struct InMemory<const KIND: usize>(Top);

impl<const KIND: usize> Platform for InMemory<KIND> {
    fn name(&self) -> &'static str {
        "memory"
    }

    fn gateway(&self) -> &str {
        self.0.gateway()
    }

    fn app_key(&self) -> &str {
        self.0.app_key()
    }

    fn secrets(&self) -> Vec<&Secret> {
        self.0.secrets()
    }

    fn encoding(&self) -> Encoding {
        self.0.encoding()
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        self.0.sign(attempt)
    }

    fn open<'a>(&self, reply: &Answer<'a>) -> Result<Payload<'a>, Error> {
        self.0.open(reply)
    }
}

impl<const KIND: usize> Shop for InMemory<KIND> {
    const GATEWAY: Gateway = Gateway::Top;

    fn app() -> (Self, &'static str) {
        let (app, token) = Top::app();
        (Self(app), token)
    }
}

#[derive(Deserialize)]
struct Row {
    number: usize,
    id: Option<String>,
    time: Option<Timestamp>,
    #[serde(rename = "count")]
    _count: u32,
}

impl Record for Row {
    fn id(&self) -> Option<String> {
        self.id.clone()
    }

    fn time(&self, _: By) -> Option<Timestamp> {
        self.time
    }
}

#[derive(Debug, Default)]
struct Table {
    /// Oldest first, each with the time by which it is listed.
    rows: Vec<(Timestamp, Value)>,
    /// The share of replies that state the total.
    totals: f64,
    calls: u64,
}

impl<const KIND: usize> OrderSource for InMemory<KIND> {
    type Order = Row;
    type Options = Arc<Mutex<Table>>;

    const ORDER_LISTS: &'static [Rules] =
        &[
            Rules::new("memory", "memory.list", By::Changed, KINDS[KIND])
                .keys(&["id"], &["time"])
                .page_size(PAGE),
        ];

    async fn order_page<T: DeserializeOwned + Send + 'static>(
        _: &Client<Self>,
        table: &Self::Options,
        query: &Query,
    ) -> Result<Listing<T>, Error> {
        let mut table = table.lock().unwrap();
        table.calls += 1;
        assert!(table.calls < 20_000, "the reader makes no headway");
        let window = query.start()..=query.end();
        let listed = table.rows.iter().filter(|row| window.contains(&row.0));
        let mut listed: Vec<_> = listed.map(|row| row.1.to_string()).collect();
        if KINDS[KIND] != Paging::Forward && KINDS[KIND] != Paging::Cursor {
            listed.reverse();
        }
        let by_number = ((query.page() - 1) * PAGE) as usize;
        let skip = query.cursor().map_or(by_number, |at| at.parse().unwrap());
        let page = listed.iter().skip(skip).take(PAGE as usize);
        let rows = page.map(|row| serde_json::from_str(row));
        let rows = rows.collect::<Result<_, _>>();
        let rows = rows.map_err(|_| Error::new(kaifang::ErrorKind::Decode, "a bad row"))?;
        let has_total =
            fastrand::Rng::with_seed(table.calls).f64() < table.totals || listed.is_empty();
        let listing = Listing::new(rows).with_total(has_total.then_some(listed.len() as u64));
        let next = Some(skip + PAGE as usize).filter(|&next| next < listed.len());
        Ok(match KINDS[KIND] {
            Paging::Cursor => listing.with_cursor(next.map(|next| next.to_string())),
            _ => listing,
        })
    }
}

/// A list with a row at each of `seconds`, changed by `bend`.
#[derive(Clone, Copy)]
struct Case<'a> {
    seconds: &'a [i64],
    totals: f64,
    bend: fn(usize, &mut Value),
    /// The reader is restarted from its checkpoint after so many rows.
    run: usize,
}

/// The numbers of the rows that were handed over or set aside, in the order in which they came.
async fn read<const KIND: usize>(case: Case<'_>) -> Result<Vec<usize>, Error> {
    let (sandbox, from) = (empty(Gateway::Top).await, ago(DAY));
    let rows = case.seconds.iter().enumerate().map(|(number, second)| {
        let (id, time) = (format!("{number:04}"), later(from, second * SECOND));
        let mut row = json!({"number": number, "id": id, "time": time, "count": 1});
        (case.bend)(number, &mut row);
        (time, row)
    });
    let table = Arc::new(Mutex::new(Table {
        rows: rows.collect(),
        totals: case.totals,
        calls: 0,
    }));
    let (client, read) = (
        InMemory::<KIND>::client(&sandbox),
        Arc::new(Mutex::new(Vec::new())),
    );
    let reader = || {
        let read = Arc::clone(&read);
        let reader = Orders::of(&client).options(Arc::clone(&table));
        reader.set_aside(move |row| {
            let row: Value = serde_json::from_str(row.raw().as_str()).unwrap();
            let number = row["number"].to_string().parse().unwrap();
            read.lock().unwrap().push(number);
        })
    };
    let mut orders = reader().between(from, later(from, 5 * MINUTE))?;
    let mut taken = 0;
    while let Some(row) = orders.next().await {
        // A crowded second cannot be read from its last page until a reply gives the total.
        let lacks_total = matches!(&row, Err(error) if error.message().contains("how many pages"));
        if !lacks_total {
            read.lock().unwrap().push(row?.number);
            taken += 1;
        }
        if lacks_total || taken % case.run == 0 {
            orders = reader().resume(orders.checkpoint().to_string().parse()?)?;
        }
    }
    assert!(orders.checkpoint().is_finished());
    Ok(std::mem::take(&mut *read.lock().unwrap()))
}

/// Every kind of list gives each row, once if `is_once`, whether rows are spread or crowded.
async fn gives_every_row(totals: f64, bend: fn(usize, &mut Value), runs: &[usize], is_once: bool) {
    let mut wrong = Vec::new();
    for (to_a_second, count) in [(1, 45), (3, 60), (10, 40), (23, 60)] {
        let seconds: Vec<_> = (0..count).map(|number| number / to_a_second).collect();
        for &run in runs {
            let seconds = &seconds;
            let case = Case {
                seconds,
                totals,
                bend,
                run,
            };
            let outcomes = [
                read::<0>(case).await,
                read::<1>(case).await,
                read::<2>(case).await,
                read::<3>(case).await,
            ];
            for (kind, outcome) in KINDS.iter().zip(outcomes) {
                let is_whole = |read: &Vec<usize>| {
                    BTreeSet::from_iter(read).len() == seconds.len()
                        && (!is_once || read.len() == seconds.len())
                };
                if !outcome.as_ref().is_ok_and(is_whole) {
                    wrong.push(format!("{kind:?}, {to_a_second}, {run}: {outcome:?}"));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[tokio::test]
async fn a_restart_after_every_row_gives_each_once() {
    gives_every_row(1.0, |_, _| {}, &[1, 10], true).await;
}

#[tokio::test]
async fn bad_rows_at_the_edges_of_pages_are_each_set_aside_once() {
    let bend = |number: usize, row: &mut Value| {
        if matches!(number % 20, 0 | 19) {
            row["count"] = json!("many");
        }
    };
    gives_every_row(1.0, bend, &[1, 1_000], true).await;
}

#[tokio::test]
async fn rows_without_a_time_are_not_passed() {
    let bend = |number: usize, row: &mut Value| {
        if number % 13 == 9 {
            row["time"] = Value::Null;
        }
    };
    gives_every_row(1.0, bend, &[1, 7, 1_000], false).await;
}

#[tokio::test]
async fn rows_without_an_id_are_not_passed() {
    let bend = |number: usize, row: &mut Value| {
        if number % 13 == 9 {
            row["id"] = Value::Null;
        }
    };
    gives_every_row(1.0, bend, &[7, 1_000], false).await;
}

#[tokio::test]
async fn a_total_that_only_some_pages_have_loses_no_row() {
    gives_every_row(0.7, |_, _| {}, &[1_000], true).await;
    gives_every_row(0.3, |_, _| {}, &[7, 1_000], true).await;
}

#[tokio::test]
async fn a_quoted_total_counts_and_a_negative_one_does_not() {
    let from = ago(DAY);
    for (total, is_whole) in [(json!("1"), true), (json!(-1), true), (json!("7"), false)] {
        let sandbox = empty(Gateway::Top).await;
        let page = json!({"total_results": total, "trades": [{"tid": 1, "modified": from}]});
        sandbox.on_any().reply(Reply::payload(page));
        let orders = Orders::of(&Top::client(&sandbox)).between(from, later(from, SECOND));
        let read = orders.unwrap().try_collect::<Vec<_>>().await;
        assert_eq!(
            read.ok().map(|read| read.len()),
            is_whole.then_some(1),
            "{total}"
        );
    }
}

#[tokio::test]
async fn a_total_from_ymatou_is_held_against_a_short_page() {
    let from = ago(DAY);
    for (total, is_whole) in [(1, true), (0, true), (-1, true), (250, false)] {
        let sandbox = empty(Gateway::Ymatou).await;
        let page = json!({"total": total, "orders_info": [{"order_id": 1, "order_time": from}]});
        sandbox.on_any().reply(Reply::payload(page));
        let orders = Orders::of(&Ymatou::client(&sandbox)).between(from, later(from, SECOND));
        let read = orders.unwrap().try_collect::<Vec<_>>().await;
        assert_eq!(
            read.ok().map(|read| read.len()),
            is_whole.then_some(1),
            "{total}"
        );
    }
}

#[tokio::test]
async fn a_row_that_one_page_has_twice_hides_no_other() {
    let seconds: Vec<_> = (0..11).chain([20; 15]).chain(30..60).collect();
    let case = Case {
        seconds: &seconds,
        totals: 0.0,
        bend: |number, row| {
            if number == 4 {
                row["id"] = json!("0003");
            }
        },
        run: 1_000,
    };
    let others: Vec<_> = (0..seconds.len()).filter(|&number| number != 4).collect();
    assert_eq!(read::<1>(case).await.unwrap(), others);
}

#[tokio::test]
async fn a_row_without_an_id_is_not_counted_twice_in_place_of_another() {
    let sandbox = empty(Gateway::Top).await;
    let (blank, tid) = (json!({"title": "no id"}), |tid: u64| json!({"tid": tid}));
    let pages = [
        [blank.clone(), tid(1)],
        [tid(1), tid(2)],
        [tid(1), blank],
        [tid(2), tid(3)],
    ];
    for trades in pages {
        let page = json!({"total_results": 4, "trades": trades});
        sandbox.on_any().once().reply(Reply::payload(page));
    }
    let trades = Top::client(&sandbox).items(TradesSoldGet::new(["tid"]).page_size(2));
    let read = trades
        .map_ok(|trade| trade.tid)
        .try_collect::<Vec<_>>()
        .await;
    assert!(
        read.as_ref().map_or(true, |read| read.contains(&Some(3))),
        "{read:?}"
    );
}

#[tokio::test]
async fn a_row_that_leaves_the_first_page_as_a_late_one_joins_hides_no_other() {
    type Changes = OrderChanges<Top>;
    let (sandbox, from) = (empty(Gateway::Top).await, ago(DAY));
    let rows = Changes::rows(&sandbox);
    let add = |second| rows.add(later(from, second * SECOND), "fixed");
    let mut stayed: Vec<_> = (0..550).map(add).collect();
    let (newest, third_call) = (stayed.pop().unwrap(), sandbox.on_any().after(2).once());
    third_call.before(move || {
        rows.settle(newest, Timestamp::now());
        rows.add(later(from, 300 * SECOND), "fixed");
    });

    let reader = Orders::of(&Top::client(&sandbox));
    let mut orders = reader.between(from, later(from, 20 * MINUTE)).unwrap();
    let read = drain::<Changes>(&mut orders).await;
    stayed.retain(|id| !read.iter().any(|row| row.0 == *id));
    assert!(stayed.is_empty(), "{stayed:?}");
}
