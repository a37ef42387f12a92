//! The reader against a model list that misbehaves in ways that the sandbox's lists do not.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use kaifang::{Error, ErrorKind, Timestamp};

use super::checkpoint::{Checkpoint, Progress};
use super::list::{Key, List, Page, Row};
use super::reader::Reader;
use super::source::{By, Paging, Place, Rules};
use super::stream::Orders;

const PAGE: usize = 10;
const END: i64 = 300;
const NUMBERED: [Paging; 2] = [Paging::Forward, Paging::Backward];

fn time(second: i64) -> Timestamp {
    Timestamp::from_unix_millis((1_800_000_000 + second) * 1_000).unwrap()
}

#[derive(Clone, Copy, PartialEq, Debug)]
enum Quirk {
    None,
    ExclusiveEnd,
    NoTotal,
    ZeroTotal,
    ShuffledTies,
    IgnoresSort,
    SortedById,
    Shuffled,
    IgnoresPage,
    RefusesCursors,
    SomeLackTimes,
}

struct Shop {
    /// Each order's id and second.
    orders: BTreeMap<u32, i64>,
    paging: Paging,
    quirk: Quirk,
    /// How many rows paging reaches, and the most that a total shows.
    depth: Option<usize>,
    /// How many rows every seventh reply has at most, whatever its total says.
    lapse: usize,
    calls: u32,
    rng: fastrand::Rng,
    /// What happens to the shop before each call.
    meanwhile: fn(&mut Shop),
}

impl Shop {
    /// 400 orders: few to a second, or with `crowded`, several pages to a second.
    fn new(paging: Paging, quirk: Quirk, seed: u64, crowded: bool) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let step = if crowded { 25 } else { 2 };
        let orders = (0..400)
            .map(|id| (id, rng.i64(0..END) / step * step))
            .collect();
        Self {
            orders,
            paging,
            quirk,
            depth: None,
            lapse: PAGE,
            calls: 0,
            rng,
            meanwhile: |_| {},
        }
    }

    fn remove_some(&mut self, most: usize) {
        for _ in 0..self.rng.usize(0..=most) {
            self.orders.remove(&self.rng.u32(0..400));
        }
    }

    fn list(&mut self, span: &Range<Timestamp>, place: &Place) -> Result<Page<u32>, Error> {
        (self.meanwhile)(self);
        let is_in =
            |at| span.contains(&at) || (at == span.end && self.quirk != Quirk::ExclusiveEnd);
        let rows = self.orders.iter().map(|(&id, &second)| (second, id));
        let mut rows: Vec<_> = rows.filter(|row| is_in(time(row.0))).collect();
        if self.quirk == Quirk::ShuffledTies {
            self.rng.shuffle(&mut rows);
        }
        rows.sort_by_key(|row| row.0);
        if self.paging == Paging::Backward || self.quirk == Quirk::IgnoresSort {
            rows.reverse();
        }
        match self.quirk {
            Quirk::SortedById => rows.sort_by_key(|row| row.1),
            Quirk::Shuffled => self.rng.shuffle(&mut rows),
            _ => {}
        }
        rows.truncate(self.depth.unwrap_or(usize::MAX));
        let skip = match place {
            _ if self.quirk == Quirk::IgnoresPage => 0,
            Place::Cursor(_) if self.quirk == Quirk::RefusesCursors => {
                self.quirk = Quirk::None;
                return Err(Error::new(ErrorKind::Rejected, "the cursor has expired"));
            }
            Place::Cursor(cursor) => {
                let last: (i64, u32) = serde_json::from_str(cursor).unwrap();
                rows.partition_point(|&row| row <= last)
            }
            _ => (place.number() as usize - 1) * PAGE,
        };
        assert!(self.depth.is_none_or(|depth| skip + PAGE <= depth));
        let has_cursor = self.paging == Paging::Cursor;
        let total = match self.quirk {
            Quirk::NoTotal => None,
            Quirk::ZeroTotal => Some(0),
            _ => (!has_cursor).then_some(rows.len() as u64),
        };
        let cursor = (has_cursor && skip + PAGE < rows.len())
            .then(|| serde_json::to_string(&rows[skip + PAGE - 1]).unwrap());
        self.calls += 1;
        let is_lapse = self.calls.is_multiple_of(7);
        // At a window's edge, a row without a time cannot be told to belong to the next.
        let has_time = |id: u32, second: i64| {
            self.quirk != Quirk::SomeLackTimes || !id.is_multiple_of(40) || second % 100 == 0
        };
        let rows = rows
            .into_iter()
            .skip(skip)
            .take(if is_lapse { self.lapse } else { PAGE })
            .map(|(second, id)| Row {
                key: Key {
                    id: Some(id.to_string()),
                    time: has_time(id, second).then(|| time(second)),
                },
                record: id,
            });
        Ok(Page {
            rows: rows.collect(),
            total,
            cursor,
        })
    }
}

impl List<u32> for Arc<Mutex<Shop>> {
    fn now(&self) -> Timestamp {
        time(END + 3_600)
    }

    fn fetch(
        &self,
        span: Range<Timestamp>,
        place: Place,
    ) -> BoxFuture<'_, Result<Page<u32>, Error>> {
        std::future::ready(self.lock().unwrap().list(&span, &place)).boxed()
    }
}

fn open(shop: &Arc<Mutex<Shop>>, checkpoint: Option<&Checkpoint>) -> Orders<u32> {
    let (paging, depth) = {
        let shop = shop.lock().unwrap();
        (shop.paging, shop.depth)
    };
    let mut rules = Rules::new("model", "model.orders", By::Changed, paging)
        .page_size(PAGE.try_into().unwrap());
    rules.depth = depth.map(|rows| rows as u64);
    let at = match checkpoint {
        Some(checkpoint) => checkpoint.to_string().parse::<Checkpoint>().unwrap().0,
        None => Progress::new("model", None, time(0), Some(time(END))),
    };
    let reader = Reader::new(
        Box::new(shop.clone()),
        rules,
        Duration::ZERO,
        Duration::from_secs(100),
    );
    Orders::new(reader, at)
}

/// Reads the shop with restarts at random, and checks that each order that stayed came exactly once.
/// Gives the ids as they came.
fn assert_read_once(shop: Shop, while_down: fn(&mut Shop)) -> Vec<u32> {
    let case = format!(
        "{:?}, {:?}, seed {}",
        shop.paging,
        shop.quirk,
        shop.rng.get_seed()
    );
    let mut rng = shop.rng.clone();
    let shop = Arc::new(Mutex::new(shop));
    let mut orders = open(&shop, None);
    let (mut read, mut counts) = (Vec::new(), BTreeMap::<u32, u32>::new());
    while let Some(order) = orders.next().now_or_never().unwrap() {
        let id = order.expect(&case);
        read.push(id);
        *counts.entry(id).or_default() += 1;
        if rng.u8(..25) == 0 {
            while_down(&mut shop.lock().unwrap());
            orders = open(&shop, Some(orders.checkpoint()));
        }
    }
    assert!(orders.checkpoint().is_finished(), "{case}");
    assert!(
        counts.values().all(|&count| count == 1),
        "{case}: an order came twice"
    );
    for id in shop.lock().unwrap().orders.keys().filter(|&&id| id < 400) {
        assert!(counts.contains_key(id), "{case}: order {id} was missed");
    }
    read
}

fn shops(pagings: &[Paging], quirk: Quirk) -> impl Iterator<Item = Shop> {
    let cases = pagings
        .iter()
        .flat_map(|&paging| (0..20).map(move |seed| (paging, seed)));
    cases.map(move |(paging, seed)| Shop::new(paging, quirk, seed, seed % 2 == 1))
}

#[test]
fn a_still_list_is_read_once_whatever_its_quirk() {
    let cases: [(&[Paging], Quirk); 9] = [
        (&[Paging::Unsorted], Quirk::SortedById),
        (&[Paging::Unsorted], Quirk::IgnoresSort),
        (&NUMBERED, Quirk::None),
        (&NUMBERED, Quirk::ExclusiveEnd),
        (&NUMBERED, Quirk::ShuffledTies),
        (&[Paging::Forward], Quirk::NoTotal),
        (&[Paging::Forward], Quirk::ZeroTotal),
        (&[Paging::Forward], Quirk::IgnoresSort),
        (&[Paging::Cursor], Quirk::None),
    ];
    for (pagings, quirk) in cases {
        for shop in shops(pagings, quirk) {
            assert_read_once(shop, |_| {});
        }
    }
}

#[test]
fn rows_that_leave_between_pages_or_while_the_reader_is_down_take_no_others_with_them() {
    for mut shop in shops(
        &[
            Paging::Forward,
            Paging::Backward,
            Paging::Cursor,
            Paging::Unsorted,
        ],
        Quirk::None,
    ) {
        shop.meanwhile = |shop| shop.remove_some(3);
        assert_read_once(shop, |shop| shop.remove_some(80));
    }
}

#[test]
fn shuffled_ties_are_read_whole_while_rows_leave() {
    for seed in 0..40 {
        let mut shop = Shop::new(Paging::Backward, Quirk::ShuffledTies, seed, false);
        shop.orders
            .values_mut()
            .zip(0..)
            .for_each(|(second, id)| *second = id / 4 * 3);
        shop.meanwhile = |shop| shop.remove_some(2);
        assert_read_once(shop, |_| {});
    }
}

#[test]
fn a_crowded_second_is_read_whole_while_other_rows_leave() {
    for seed in 0..40 {
        let mut shop = Shop::new(Paging::Backward, Quirk::ShuffledTies, seed, false);
        let seconds = shop.orders.values_mut().zip(0..);
        seconds.for_each(|(second, id)| *second = if id < 35 { 10 } else { 20 + id / 5 });
        shop.meanwhile = |shop| _ = shop.orders.remove(&shop.rng.u32(35..400));
        assert_read_once(shop, |_| {});
    }
}

#[test]
fn a_reply_that_lacks_rows_does_not_end_a_crowded_second() {
    for (seed, lapse) in (0..40).zip([0, PAGE - 1].into_iter().cycle()) {
        let mut shop = Shop::new(Paging::Backward, Quirk::ShuffledTies, seed, true);
        shop.lapse = lapse;
        assert_read_once(shop, |_| {});
    }
}

#[test]
fn a_row_without_a_time_brings_back_no_earlier_pages() {
    for mut shop in shops(&NUMBERED, Quirk::SomeLackTimes) {
        shop.meanwhile = |shop| shop.remove_some(3);
        assert_read_once(shop, |shop| shop.remove_some(80));
    }
}

#[test]
fn rows_that_are_listed_late_push_no_others_off_a_backward_list() {
    for mut shop in shops(&[Paging::Backward], Quirk::None) {
        // The newest second of a window is on page 1, so each of these shifts all the other pages.
        shop.meanwhile = |shop| {
            if shop.rng.u8(..4) == 0 {
                shop.orders
                    .insert(shop.rng.u32(400..), shop.rng.i64(1..=3) * 100 - 1);
            }
        };
        assert_read_once(shop, |_| {});
    }
}

#[test]
fn a_list_in_no_order_at_all_comes_oldest_first_while_rows_leave() {
    for seed in 0..20 {
        let mut shop = Shop::new(Paging::Unsorted, Quirk::Shuffled, seed, false);
        let seconds = shop.orders.values_mut().zip(0..);
        seconds.for_each(|(second, id)| *second = id / 4 * 3);
        shop.meanwhile = |shop| shop.remove_some(2);
        let read = assert_read_once(shop, |shop| shop.remove_some(20));
        assert!(read.is_sorted_by_key(|id| id / 4), "seed {seed}");
    }
}

#[test]
fn a_window_deeper_than_paging_reaches_is_shortened() {
    let cases: [(&[Paging], Quirk); 3] = [
        (&NUMBERED, Quirk::None),
        (&NUMBERED, Quirk::ShuffledTies),
        (&[Paging::Forward], Quirk::NoTotal),
    ];
    for (pagings, quirk) in cases {
        for mut shop in shops(pagings, quirk) {
            // A window holds about 130 orders, and a crowded second about 33.
            shop.depth = Some(60);
            if quirk == Quirk::None {
                shop.meanwhile = |shop| shop.remove_some(1);
            }
            assert_read_once(shop, |_| {});
        }
    }
}

#[test]
fn one_second_deeper_than_paging_reaches_is_an_error_and_is_not_passed() {
    let cases = [
        (Paging::Backward, Quirk::None),
        (Paging::Unsorted, Quirk::None),
        (Paging::Forward, Quirk::NoTotal),
    ];
    for (paging, quirk) in cases {
        let mut shop = Shop::new(paging, quirk, 1, false);
        shop.orders.values_mut().for_each(|second| *second = 150);
        shop.depth = Some(60);
        let mut orders = open(&Arc::new(Mutex::new(shop)), None);
        let error = loop {
            if let Err(error) = orders.next().now_or_never().unwrap().unwrap() {
                break error;
            }
        };
        assert!(error.message().contains("its paging reaches"), "{error}");
        assert!(orders.checkpoint().reached() <= time(150), "{paging:?}");
    }
}

#[test]
fn a_cursor_that_expired_while_the_reader_was_down_is_replaced() {
    for shop in shops(&[Paging::Cursor], Quirk::None) {
        let shop = Arc::new(Mutex::new(shop));
        let mut orders = open(&shop, None);
        let mut ids: Vec<_> = (0..25).map(|_| orders.next().now_or_never()).collect();

        shop.lock().unwrap().quirk = Quirk::RefusesCursors;
        orders = open(&shop, Some(orders.checkpoint()));
        ids.extend((25..400).map(|_| orders.next().now_or_never()));

        let mut ids: Vec<_> = ids
            .into_iter()
            .map(|id| id.unwrap().unwrap().unwrap())
            .collect();
        ids.sort_unstable();
        assert_eq!(ids, (0..400).collect::<Vec<_>>());
    }
}

#[test]
fn a_gateway_that_ignores_the_page_is_an_error_however_often_the_reader_restarts() {
    for paging in [Paging::Forward, Paging::Backward, Paging::Cursor] {
        let shop = Arc::new(Mutex::new(Shop::new(paging, Quirk::IgnoresPage, 1, false)));
        let mut orders = open(&shop, None);
        let mut count = 0;
        for _ in 0..30 {
            let error = loop {
                match orders.next().now_or_never().unwrap().unwrap() {
                    Ok(_) => count += 1,
                    Err(error) => break error,
                }
            };
            assert!(error.to_string().contains("before"), "{paging:?}: {error}");
            assert!(orders.next().now_or_never().unwrap().is_none());
            orders = open(&shop, Some(orders.checkpoint()));
        }

        shop.lock().unwrap().quirk = Quirk::None;
        while let Some(order) = orders.next().now_or_never().unwrap() {
            count += usize::from(order.is_ok());
        }
        assert_eq!(count, 400, "{paging:?}");
    }
}
