//! The pager's promise, against a model gateway: a reader either hands over every row that stayed in
//! the range, or ends with an error from which a resume against a sound gateway does.
//!
//! The gateway mixes every fault but those that no client could see:
//! - as many rows join as leave between two calls, so that the total stands still;
//! - a reply that is wrong and agrees with itself, such as a first page with no rows and a total of 0;
//! - rows missing from the last page of a cursor, while the total moves;
//! - on a list without a total, a page that lacks rows or is a later one, and rows that leave a list
//!   of numbered pages.
//!
//! `items` knows no times, so for it alone, rows are shuffled only under a steady total.

mod gateway;

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use kaifang::__private::paging::{Pager, Plan, Reader as Taker, Step, fingerprint};

use self::gateway::{END, Faults, Gateway, KINDS, Kind, time};
use super::ahead::Ahead;
use super::checkpoint::{Checkpoint, Progress};
use super::reader::Reader;
use super::source::{Paging, Query};
use super::stream::{Orders, Reports};

/// Raise it with `KAIFANG_SEEDS` to search further.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("KAIFANG_SEEDS").map_or(60, |count| count.parse().unwrap())
}

fn open(gateway: &Arc<Mutex<Gateway>>, checkpoint: Option<&Checkpoint>) -> Orders<u32> {
    let Gateway { rules, widest, .. } = *gateway.lock().unwrap();
    let at = match checkpoint {
        Some(checkpoint) => checkpoint
            .to_string()
            .parse::<Checkpoint>()
            .unwrap()
            .0
            .migrated(),
        None => Progress::new("model", None, time(0), Some(time(END))),
    };
    let (list, window) = (Arc::new(Arc::clone(gateway)), Duration::from_secs(100));
    let mut reader = Reader::new(list, rules, Duration::ZERO, window, &at);
    if widest > 1 {
        reader.allow_parts(Duration::ZERO);
    }
    Orders::new(
        Ahead::new(reader, None, widest),
        rules,
        at,
        Reports::default(),
    )
}

/// Syncs with restarts at random, and mends the gateway after three errors. Gives their number.
async fn sync(gateway: Gateway, case: &str) -> u32 {
    let (mut rng, keeps_order) = (gateway.rng.clone(), gateway.keeps_order());
    let (all, gateway) = (gateway.rows.clone(), Arc::new(Mutex::new(gateway)));
    let (mut orders, mut read, mut errors) = (open(&gateway, None), BTreeSet::new(), 0);
    let mut latest = 0;
    while let Some(order) = orders.next().await {
        let mut shop = gateway.lock().unwrap();
        match &order {
            Ok(id) => {
                assert!(read.insert(*id), "{case}: {id} came twice");
                if let Some(&second) = all.get(id).filter(|_| keeps_order && shop.has_time(*id)) {
                    assert!(latest <= second, "{case}: {id} came out of order");
                    latest = second;
                }
            }
            Err(error) => {
                errors += 1;
                assert!(errors <= 3, "{case}: a sound gateway gave {error}");
                if errors == 3 {
                    shop.faults = Faults::default();
                }
            }
        }
        if order.is_err() || rng.u8(..60) == 0 {
            let reached = orders.checkpoint().reached();
            let mut passed = shop.stayed().filter(|(_, second)| time(*second) < reached);
            let missed = passed.find(|(id, _)| !read.contains(id));
            assert_eq!(missed, None, "{case}: the checkpoint passed it");
            drop(passed);
            assert!(orders.checkpoint().to_string().len() < 10_000, "{case}");
            shop.while_down();
            drop(shop);
            orders = open(&gateway, Some(orders.checkpoint()));
        }
    }
    assert!(orders.checkpoint().is_finished(), "{case}");
    let shop = gateway.lock().unwrap();
    let missed = shop.stayed().find(|(id, _)| !read.contains(id));
    assert_eq!(missed, None, "{case}");
    errors
}

fn cases(
    faults: fn(Kind, &mut fastrand::Rng) -> Faults,
) -> impl Iterator<Item = (Gateway, String)> {
    let cases = KINDS
        .iter()
        .flat_map(|&kind| seeds().map(move |seed| (kind, seed)));
    cases.map(move |(kind, seed)| {
        let mut gateway = Gateway::new(kind, seed);
        gateway.faults = faults(kind, &mut gateway.rng);
        let case = format!("{kind:?}, seed {seed}, {:?}", gateway.faults);
        (gateway, case)
    })
}

#[tokio::test(start_paused = true)]
async fn a_sync_hands_over_every_row_that_stayed_once_or_fails_where_a_resume_does() {
    let mut failed = 0;
    for (gateway, case) in cases(Faults::any) {
        failed += sync(gateway, &case).await;
    }
    assert!(failed > 0);
}

#[tokio::test(start_paused = true)]
async fn a_list_that_only_moves_is_synced_without_an_error() {
    for (gateway, case) in cases(Faults::moving) {
        assert_eq!(sync(gateway, &case).await, 0, "{case}");
    }
}

#[tokio::test(start_paused = true)]
async fn one_second_deeper_than_paging_reaches_is_an_error_and_is_not_passed() {
    for kind in KINDS.iter().filter(|kind| kind.is_numbered()) {
        let mut gateway = Gateway::new(*kind, 1);
        gateway.rows.values_mut().for_each(|second| *second = 150);
        gateway.rules.depth = Some(60);
        let mut orders = open(&Arc::new(Mutex::new(gateway)), None);
        let error = loop {
            if let Err(error) = orders.next().await.unwrap() {
                break error;
            }
        };
        assert!(error.message().contains("its paging reaches"), "{error}");
        assert!(orders.checkpoint().reached() <= time(150), "{kind:?}");
    }
}

/// Reads the whole list as `Client::items` does, and says whether that ended without an error.
fn items(mut gateway: Gateway, case: &str) -> bool {
    gateway.rules.depth = None;
    gateway.faults.failures = 0.0;
    let is_steady = gateway.kind.has_total && !gateway.faults.is_moving();
    gateway.faults.shuffles_ties &= is_steady;
    gateway.faults.shuffles_all &= is_steady;
    gateway.most_rows = usize::MAX;
    let mut pager = Pager::new(Plan {
        reader: Taker::Streaming,
        is_backward: gateway.kind.paging == Paging::Backward,
        ..gateway.rules.plan()
    });
    let mut read = BTreeSet::new();
    loop {
        let query = Query::new(&gateway.rules, time(0)..time(END), pager.place().clone());
        let page = gateway.answer(&query).unwrap();
        let ids: Vec<_> = page.rows.iter().map(|id| Some(fingerprint(id))).collect();
        let (keep, step) = pager.read(&ids, page.total, &page.rest);
        for (id, _) in page.rows.into_iter().zip(keep).filter(|(_, keep)| *keep) {
            assert!(read.insert(id), "{case}: {id} came twice");
        }
        match step {
            Step::Ask | Step::Wait(_) => {}
            Step::End => break,
            Step::Short(_) | Step::Stuck(_) => return false,
        }
    }
    let missed = gateway.stayed().find(|(id, _)| !read.contains(id));
    assert_eq!(missed, None, "{case}");
    true
}

#[test]
fn items_give_every_row_that_stayed_once_or_an_error() {
    let ended: Vec<_> = cases(Faults::any)
        .map(|(gateway, case)| items(gateway, &case))
        .collect();
    assert!(ended.contains(&true) && ended.contains(&false));
}

#[test]
fn items_of_a_list_that_only_moves_end_without_an_error() {
    for (gateway, case) in cases(Faults::moving) {
        assert!(items(gateway, &case), "{case}");
    }
}
