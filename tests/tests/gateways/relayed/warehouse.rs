//! The bindings against the sandbox's warehouse, and its confirmations against a receiver.

use kaifang::top::spi::{Call, Receiver};
use kaifang::{Client, Decimal, Qimen, Timestamp};
use kaifang_apis::qimen::delivery::{DeliveryLine, DeliveryOrder, DeliveryorderCreate};
use kaifang_apis::qimen::entry::{EntryLine, EntryOrder, EntryorderCreate};
use kaifang_apis::qimen::inbound::Message;
use kaifang_apis::qimen::inventory::{Criteria, InventoryQuery};
use kaifang_apis::qimen::item::{Item, ItemsSynchronize, SingleitemSynchronize};
use kaifang_apis::qimen::order::{OrderCancel, OrderprocessQuery};
use kaifang_apis::qimen::returns::{ReturnLine, ReturnOrder, ReturnorderCreate};
use kaifang_apis::qimen::stockout::{StockoutCreate, StockoutLine, StockoutOrder};
use kaifang_apis::qimen::{ActionType, ItemType, OrderType, Party, Status};
use kaifang_sandbox::credentials::{QIMEN_KEY, QIMEN_SECRET};
use kaifang_sandbox::seed::WAREHOUSE_ITEM;
use kaifang_sandbox::{Fault, Sandbox};

use super::cases::xml_call;

/// What is free, and what is set aside.
async fn stock(warehouse: &Client<Qimen>, item: &str) -> (i64, i64) {
    let inventory = InventoryQuery::new([Criteria::new(item)])
        .call(warehouse)
        .await
        .unwrap();
    let [row] = &inventory.items[..] else {
        panic!("{inventory:?}")
    };
    row.quantity.zip(row.lock_quantity).unwrap()
}

fn stockout(code: &str, quantities: &[u32]) -> StockoutCreate {
    let lines = quantities
        .iter()
        .map(|&quantity| StockoutLine::new("H1", WAREHOUSE_ITEM, quantity));
    StockoutCreate::new(
        StockoutOrder::new(code, OrderType::PlainOut, "OTHER", Timestamp::now()),
        lines,
    )
}

fn confirm(sandbox: &Sandbox, code: &str) -> Call {
    let request = sandbox.warehouse_confirms(code).unwrap();
    Receiver::new(QIMEN_KEY, QIMEN_SECRET)
        .open(&request, Timestamp::now())
        .unwrap()
}

#[tokio::test]
async fn goods_are_set_aside_then_leave_once_however_often_it_is_confirmed() {
    let sandbox = Sandbox::start().await.unwrap();
    let warehouse = sandbox.qimen();
    let created = stockout("CK&1", &[2, 3]).call(&warehouse).await.unwrap();
    assert_eq!(stock(&warehouse, WAREHOUSE_ITEM).await, (95, 5));

    let [first, again] = [(); 2].map(|()| Message::read(&confirm(&sandbox, "CK&1")).unwrap());
    assert_eq!(first, again);
    let Some(Message::Stockout(confirmation)) = first else {
        panic!("{first:?}")
    };
    let order = &confirmation.delivery_order;
    assert_eq!(
        (&*order.delivery_order_code, &order.status),
        ("CK&1", &Some(Status::Shipped))
    );
    assert_eq!(order.delivery_order_id, created.delivery_order_id);
    let left: Vec<_> = confirmation
        .order_lines
        .iter()
        .map(|line| line.actual_qty)
        .collect();
    assert_eq!(left, [Some(2), Some(3)]);
    assert_eq!(stock(&warehouse, WAREHOUSE_ITEM).await, (95, 0));

    let late = OrderCancel::new("OTHER", "CK&1")
        .call(&warehouse)
        .await
        .unwrap_err();
    assert_eq!(late.code(), Some("TOO-LATE"));
}

#[tokio::test]
async fn a_cancelled_order_frees_its_goods_and_a_refused_one_takes_none() {
    let sandbox = Sandbox::start().await.unwrap();
    let warehouse = sandbox.qimen();
    stockout("A", &[10]).call(&warehouse).await.unwrap();
    for (request, code) in [
        (stockout("A", &[1]), "DUPLICATE"),
        (stockout("B", &[50, 50]), "SHORT"),
        (stockout("B", &[]), "INVALID"),
    ] {
        assert_eq!(
            request.call(&warehouse).await.unwrap_err().code(),
            Some(code)
        );
    }
    OrderCancel::new("OTHER", "A")
        .call(&warehouse)
        .await
        .unwrap();
    assert_eq!(stock(&warehouse, WAREHOUSE_ITEM).await, (100, 0));
    assert!(sandbox.warehouse_confirms("A").is_none());
}

#[tokio::test]
async fn a_new_item_comes_in_by_an_entry_and_by_a_return() {
    let sandbox = Sandbox::start().await.unwrap();
    let warehouse = sandbox.qimen();
    let entry = EntryorderCreate::new(
        EntryOrder::new("RK1", "H1", "OTHER"),
        [EntryLine::new("H1", "cup", 7)],
    );
    assert_eq!(
        entry.call(&warehouse).await.unwrap_err().code(),
        Some("UNKNOWN-ITEM")
    );

    let cup = Item::new("cup", "杯子", "690", ItemType::Normal);
    let added = SingleitemSynchronize::new(ActionType::Add, "OTHER", "H1", cup);
    assert!(added.call(&warehouse).await.unwrap().item_id.is_some());
    assert!(
        entry
            .call(&warehouse)
            .await
            .unwrap()
            .entry_order_id
            .is_some()
    );
    let line = ReturnLine::new("H1", "cup", 1, "VISIT", "破损");
    let back = ReturnorderCreate::new(ReturnOrder::new("TH1", "OTHER", "CK1", "SF"), [line]);
    assert!(
        back.call(&warehouse)
            .await
            .unwrap()
            .return_order_id
            .is_some()
    );
    assert_eq!(stock(&warehouse, "cup").await, (0, 0));

    let messages = ["RK1", "TH1"].map(|code| Message::read(&confirm(&sandbox, code)).unwrap());
    let [Some(Message::Entry(came)), Some(Message::Return(came_back))] = &messages else {
        panic!("{messages:?}")
    };
    let (entered, returned) = (&came.entry_order, &came_back.return_order);
    assert_eq!(
        [&entered.entry_order_code, &returned.return_order_code],
        ["RK1", "TH1"]
    );
    assert!(entered.operate_time.is_some() && returned.order_confirm_time.is_some());
    assert_eq!(
        [&came.order_lines, &came_back.order_lines].map(|lines| lines[0].actual_qty),
        [Some(7), Some(1)]
    );
    assert_eq!(stock(&warehouse, "cup").await, (8, 0));
}

#[tokio::test]
async fn an_item_that_fails_inside_a_success_is_an_error_of_check() {
    let sandbox = Sandbox::start().await.unwrap();
    let synchronize = |bar_code| {
        let items = [("cup", "690"), ("pot", bar_code)];
        let items =
            items.map(|(code, bar_code)| Item::new(code, "茶具", bar_code, ItemType::Normal));
        ItemsSynchronize::new(ActionType::Add, "OTHER", "H1", items).call(&sandbox.qimen())
    };
    let error = synchronize("").await.unwrap_err();
    let failed: Vec<kaifang_apis::qimen::item::FailedItem> =
        error.batch().unwrap().failed().unwrap();
    assert_eq!(failed[0].item_code.as_deref(), Some("pot"));
    assert!(error.to_string().contains("pot"), "{error}");
    synchronize("691").await.unwrap();
}

#[tokio::test]
async fn an_order_whose_answer_was_lost_is_not_sent_again_and_can_be_found() {
    let sandbox = Sandbox::start().await.unwrap();
    sandbox.on_any().once().fault(Fault::DropAfter);
    let error = stockout("A", &[1])
        .call(&sandbox.qimen())
        .await
        .unwrap_err();
    assert!(error.outcome_unknown() && sandbox.received().len() == 1);

    let progress = OrderprocessQuery::new("A")
        .call(&sandbox.qimen())
        .await
        .unwrap();
    let steps = progress.order_process.unwrap().processes;
    assert_eq!(steps[0].process_status, Some(Status::Accepted));
}

#[tokio::test]
async fn a_masked_receiver_needs_its_oaid_and_is_never_printed() {
    let (sandbox, now) = (Sandbox::start().await.unwrap(), Timestamp::now());
    let mut order = DeliveryOrder::new("F1", OrderType::Sale, "OTHER", now, now, now, "店", "ZTO");
    order.receiver_info = Some(Party::new(
        "张*",
        "138****8000",
        "浙江省",
        "杭州市",
        "文三路**",
    ));
    let line = DeliveryLine::new(
        "H1",
        WAREHOUSE_ITEM,
        1,
        "125.00".parse::<Decimal>().unwrap(),
    );
    let mut request = DeliveryorderCreate::new(order, [line]);
    assert!(
        !["张", "8000", "文三路"]
            .iter()
            .any(|detail| format!("{request:?}").contains(detail))
    );
    assert_eq!(
        request.call(&sandbox.qimen()).await.unwrap_err().message(),
        "oaid is required"
    );

    request.delivery_order.receiver_info.as_mut().unwrap().oaid = Some("o".repeat(128));
    request.call(&sandbox.qimen()).await.unwrap();
    assert!(matches!(
        Message::read(&confirm(&sandbox, "F1")),
        Ok(Some(Message::Delivery(_)))
    ));

    // An order that waits in a queue comes back as it was.
    let stored = serde_json::to_string(&request.delivery_order).unwrap();
    assert_eq!(
        serde_json::from_str::<DeliveryOrder>(&stored).unwrap(),
        request.delivery_order
    );
}

#[test]
fn a_confirmation_that_names_no_order_is_an_error_and_not_an_empty_message() {
    for xml in [
        "<request/>",
        "<request><deliveryOrder><status>DELIVERED</status></deliveryOrder></request>",
    ] {
        let error = Message::read(&xml_call("taobao.qimen.stockout.confirm", xml)).unwrap_err();
        assert!(error.message().contains("deliveryOrder"), "{error}");
    }
}

#[test]
fn a_method_without_a_binding_is_no_message() {
    let call = xml_call("taobao.qimen.service.heartbeat", "<request/>");
    assert_eq!(Message::read(&call).unwrap(), None);
}
