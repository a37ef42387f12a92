//! A list that fails inside a success, and two lists of refunds that are read as one.

use std::time::Duration;

use futures_util::TryStreamExt;
use kaifang::{ErrorKind, RawJson, Timestamp};
use kaifang_apis::jd::refund::Refund;
use kaifang_apis::orders::source::Record;
use kaifang_apis::orders::{Orders, Refunds};
use kaifang_sandbox::{Fault, Gateway, OrderStatus, Reply, Sandbox};
use kaifang_tests::clients::calls_of;
use serde_json::json;

use super::open;

const CANCELLATIONS: &str = "jingdong.pop.afs.soa.refundapply.queryPageList";
const SERVICES: &str = "jingdong.asc.sync.list";

/// The clock of an hour that began two hours ago.
fn clock() -> impl Fn(u64) -> Timestamp {
    let start =
        Timestamp::from_unix_millis((Timestamp::now().unix_millis() / 1_000 - 7_200) * 1_000);
    let start = start.unwrap();
    move |second| start.checked_add(Duration::from_secs(second)).unwrap()
}

/// Adds a refund to one of the two lists, and gives its id as a reader does.
fn add(sandbox: &Sandbox, is_service: bool, at: Timestamp) -> String {
    let orders = sandbox.orders(Gateway::Jd);
    let order = orders.add(at);
    if is_service {
        orders.set_status(order, OrderStatus::Finished, at);
    }
    let id = sandbox.refunds(Gateway::Jd).add(order, at);
    format!("{}{id}", if is_service { "service-" } else { "" })
}

#[tokio::test]
async fn a_list_that_failed_inside_a_success_is_no_empty_page() {
    let ((sandbox, shop), at) = (open().await, clock());
    let failed = json!({ "success": false, "numberCode": 999_999, "chineseErrCode": "系统异常" });
    let failed = json!({ "searchorderinfo_result": { "apiResult": failed, "orderTotal": 0 } });
    sandbox.on_any().once().reply(Reply::payload(failed));
    sandbox.orders(Gateway::Jd).clear();
    let id = sandbox.orders(Gateway::Jd).add(at(5));

    let mut orders = Orders::of(&shop).between(at(0), at(60)).unwrap();
    let error = orders.next().await.unwrap().unwrap_err();
    assert_eq!(
        (error.kind(), error.code()),
        (ErrorKind::Rejected, Some("999999"))
    );
    let mut orders = Orders::of(&shop)
        .resume(orders.checkpoint().clone())
        .unwrap();
    assert_eq!(orders.next().await.unwrap().unwrap().order_id, Some(id));
}

#[tokio::test]
async fn the_checkpoint_does_not_pass_a_window_that_either_list_of_refunds_fails() {
    let failure = json!({ "success": false, "totalCount": 0, "errorMsg": "查询失败" });
    for (method, result) in [(CANCELLATIONS, "queryResult"), (SERVICES, "pageResult")] {
        for payload in [json!({ result: failure }), json!({ result: {} }), json!({})] {
            let ((sandbox, shop), at) = (open().await, clock());
            sandbox.on(method).reply(Reply::payload(&payload));
            let mut refunds = Refunds::of(&shop).between(at(0), at(60)).unwrap();
            refunds.next().await.unwrap().unwrap_err();
            assert_eq!(refunds.checkpoint().reached(), at(0), "{payload}");
        }
    }
}

#[tokio::test]
async fn both_lists_come_as_one_however_many_of_each_share_a_second() {
    for (cancellations, services) in [(1, 1), (0, 120), (120, 0), (30, 30), (50, 50), (70, 131)] {
        for fault in [None, Some(Fault::MissingRows(1)), Some(Fault::EmptySuccess)] {
            let ((sandbox, shop), at) = (open().await, clock());
            let mut expected = vec![add(&sandbox, true, at(1)), add(&sandbox, false, at(2))];
            let crowd = (0..cancellations + services).map(|it| add(&sandbox, it < services, at(7)));
            let mut crowd: Vec<_> = crowd.collect();
            crowd.sort();
            expected.extend(crowd);
            if let Some(fault) = fault {
                sandbox.on(SERVICES).after(2).times(2).fault(fault);
            }

            let refunds = Refunds::of(&shop).between(at(0), at(60)).unwrap();
            let read: Vec<_> = refunds
                .map_ok(|row| row.id().unwrap())
                .try_collect()
                .await
                .unwrap();
            assert_eq!(read, expected, "{cancellations} and {services}, {fault:?}");
            assert_eq!(calls_of(&sandbox, "jingdong.vender.shop.query"), 1);
        }
    }
}

#[tokio::test]
async fn rows_of_the_two_lists_with_one_id_are_two_rows_typed_or_raw_and_across_a_restart() {
    let ((sandbox, shop), at) = (open().await, clock());
    let cancellation = json!({ "id": 5, "modified": at(7) });
    let service = json!({ "serviceId": "5", "updateTime": at(7).unix_millis() });
    let page = |name: &str, rows: &str, row| {
        Reply::payload(json!({ name: { "totalCount": 1, rows: [row] } }))
    };
    sandbox
        .on(CANCELLATIONS)
        .reply(page("queryResult", "result", cancellation));
    sandbox
        .on(SERVICES)
        .reply(page("pageResult", "data", service.clone()));

    let mut typed = Refunds::of(&shop).between(at(0), at(60)).unwrap();
    assert!(matches!(
        typed.next().await,
        Some(Ok(Refund::Cancellation(_)))
    ));
    let raw = Refunds::of(&shop)
        .raw()
        .resume(typed.checkpoint().clone())
        .unwrap();
    let rest: Vec<RawJson> = raw.try_collect().await.unwrap();
    assert_eq!(json!(rest), json!([service]));
}

#[tokio::test]
async fn two_thousand_moving_refunds_of_both_kinds_are_read_under_faults_and_restarts() {
    let ((sandbox, shop), at) = (open().await, clock());
    let mut random = fastrand::Rng::with_seed(26);
    let mut second = || {
        if random.u8(..10) == 0 {
            900
        } else {
            random.u64(..3_000)
        }
    };
    let ids: Vec<_> = (0..2_000)
        .map(|it| add(&sandbox, it % 3 == 0, at(second())))
        .collect();
    let number = |id: &str| id.trim_start_matches("service-").parse::<u64>().unwrap();
    let (book, moving, later) = (sandbox.refunds(Gateway::Jd), ids.clone(), at(3_500));
    let (mover, mut picks) = (book.clone(), random.fork());
    sandbox.on_any().times(300).before(move || {
        mover.touch(number(picks.choice(&moving).unwrap()), later);
    });
    let faults = [
        Fault::DropAfter,
        Fault::EmptySuccess,
        Fault::Unavailable,
        Fault::MissingRows(3),
    ];
    sandbox.on_any().at_rate(0.2, 26).faults(faults);

    let (mut read, mut restarts) = (Vec::new(), 0);
    let mut refunds = Refunds::of(&shop).between(at(0), at(3_000)).unwrap();
    while let Some(row) = refunds.next().await {
        read.extend(row.as_ref().ok().and_then(Record::id));
        if row.is_err() || random.u8(..50) == 0 {
            restarts += 1;
            assert!(restarts < 500, "{row:?}");
            let saved = refunds.checkpoint().to_string();
            refunds = Refunds::of(&shop).resume(saved.parse().unwrap()).unwrap();
        }
    }
    read.sort();
    assert!(restarts > 20 && read.windows(2).all(|pair| pair[0] != pair[1]));
    let stayed = ids
        .iter()
        .filter(|id| book.get(number(id)).unwrap().modified() < later);
    assert_eq!(
        stayed.filter(|id| read.binary_search(id).is_err()).count(),
        0
    );
    assert!(read.len() > 1_700);
}
