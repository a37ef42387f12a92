//! From a paid trade to a waybill, against the sandbox.

use kaifang::top::Format;
use kaifang::{Client, Error, ErrorKind, Timestamp, Top};
use kaifang_apis::top::trade::{Trade, TradeFullinfoGet};
use kaifang_apis::top::waybill::{
    Application, Change, CloudprintMystdtemplatesGet, CloudprintStdtemplatesGet, Contents, Item,
    Lookup, Parcel, Recipient, Sender, TradeQuery, Trades, Waybill, WaybillIiCancel, WaybillIiGet,
    WaybillIiQueryByTradecode, WaybillIiQueryByWaybillcode, WaybillIiSearch, WaybillIiUpdate,
    WaybillQuery,
};
use kaifang_sandbox::{Fault, Gateway, Reply, Sandbox, seed};
use serde_json::json;

use crate::receivers::read;
use crate::sandboxed;

const GET: &str = "cainiao.waybill.ii.get";

/// A request that the sandbox takes, with a parcel for each trade.
async fn request(shop: &Client<Top>, tids: &[u64]) -> WaybillIiGet {
    let accounts = WaybillIiSearch::new()
        .cp_code("ZTO")
        .call(shop)
        .await
        .unwrap();
    let branch = &accounts.waybill_apply_subscription_cols[0].branch_account_cols[0];
    let mut sender = Sender::new("沙箱小铺", branch.shipp_address_cols[0].address().unwrap());
    sender.phone = Some("0571-88880000".into());
    let carriers = CloudprintStdtemplatesGet::new().call(shop).await.unwrap();
    let template = carriers[0].standard_templates[0]
        .standard_template_url
        .as_ref()
        .unwrap();

    let mut parcels = Vec::new();
    for tid in tids {
        let recipient = Recipient::of(&read(shop, *tid).await).unwrap();
        let (trades, contents) = (
            Trades::new("TB", [tid]),
            Contents::new([Item::new("T恤 \"A&B\"", 1)]),
        );
        parcels.push(Parcel::new(
            tid.to_string(),
            trades,
            contents,
            recipient,
            template,
            1,
        ));
    }
    WaybillIiGet::new(Application::new("ZTO", sender, parcels))
}

async fn take(shop: &Client<Top>, request: &WaybillIiGet) -> Result<Vec<Waybill>, Error> {
    request.call(shop).await
}

async fn balance(shop: &Client<Top>) -> i64 {
    let accounts = WaybillIiSearch::new().call(shop).await.unwrap();
    accounts.waybill_apply_subscription_cols[0].branch_account_cols[0]
        .quantity
        .unwrap()
}

fn label(waybill: &Waybill) -> &str {
    waybill.print_data.as_ref().unwrap().expose()
}

#[tokio::test]
async fn a_waybill_is_taken_found_changed_and_cancelled_in_each_format() {
    for format in [Format::Json, Format::Xml] {
        let sandbox = Sandbox::start().await.unwrap();
        let shop = sandboxed::top_in(format, &sandbox);
        let bought = balance(&shop).await;
        let waybill = take(&shop, &request(&shop, &[seed::ORDER]).await)
            .await
            .unwrap()
            .remove(0);
        let number = waybill.tracking_number().unwrap();
        assert_eq!(sandbox.waybills(seed::ORDER), [number]);
        assert_eq!(
            (waybill.carrier(), balance(&shop).await),
            (Some("ZTO"), bought - 1)
        );
        assert!(label(&waybill).contains("张三") && !format!("{waybill:?}").contains("张三"));

        sandbox
            .orders(Gateway::Top)
            .set_address(seed::ORDER, "文三路2号", Timestamp::now());
        let mut change = Change::new("ZTO", number);
        change.recipient = Some(
            Recipient::of(&read(&shop, seed::ORDER).await)
                .unwrap()
                .into(),
        );
        let changed = WaybillIiUpdate::new(change).call(&shop).await.unwrap();
        assert!(label(&changed).contains("文三路2号"));

        let queries = [number, "404"].map(|number| WaybillQuery::new("ZTO", number));
        let lookups = WaybillIiQueryByWaybillcode::new()
            .param_list(queries)
            .call(&shop)
            .await;
        let error = lookups.unwrap_err();
        let found: Vec<Lookup> = error.batch().unwrap().succeeded().unwrap();
        assert_eq!(found[0].waybill_cloud_print_response, changed);
        assert_eq!(error.message(), "1 of 2 rows failed: 404 (面单不存在)");

        let cancel = async || WaybillIiCancel::new("ZTO", number).call(&shop).await;
        cancel().await.unwrap();
        assert_eq!(cancel().await.unwrap_err().kind(), ErrorKind::Rejected);
        assert_eq!(
            (sandbox.waybills(seed::ORDER).len(), balance(&shop).await),
            (0, bought)
        );
    }
}

#[tokio::test]
async fn after_a_lost_answer_the_one_waybill_is_found_by_its_trade() {
    let sandbox = Sandbox::start().await.unwrap();
    // This client would repeat whatever it took to be safe.
    let shop = sandbox.top();
    for fault in [
        Fault::DropAfter,
        Fault::StatusAfter(504),
        Fault::EmptySuccess,
    ] {
        let tid = sandbox.orders(Gateway::Top).add(Timestamp::now());
        sandbox.on(GET).once().fault(fault);
        let error = take(&shop, &request(&shop, &[tid]).await)
            .await
            .unwrap_err();
        assert!(error.outcome_unknown(), "{fault:?}: {error}");

        let lookup = WaybillIiQueryByTradecode::new().param_list([TradeQuery::new(tid)]);
        let rows = lookup.call(&shop).await.unwrap();
        let found = rows[0]
            .waybill_cloud_print_response
            .tracking_number()
            .unwrap();
        assert_eq!(sandbox.waybills(tid), [found], "{fault:?}");
    }
}

#[tokio::test]
async fn an_update_that_brings_no_label_is_no_success() {
    let sandbox = Sandbox::start().await.unwrap();
    sandbox.on_any().reply(Reply::payload("{}"));
    let update = WaybillIiUpdate::new(Change::new("ZTO", "1"));
    let error = update.call(&sandboxed::top(&sandbox)).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unavailable);
}

#[tokio::test]
async fn rows_are_matched_to_parcels_and_a_parcel_without_one_leaves_the_outcome_unknown() {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandboxed::top(&sandbox);
    let request = request(&shop, &[seed::ORDER, seed::PROTECTED_ORDER]).await;
    let [first, second] = [seed::ORDER, seed::PROTECTED_ORDER].map(|tid| tid.to_string());
    let first_row = json!({ "object_id": first, "waybill_code": "1", "parent_waybill_code": "", "cp_code": "A" });
    let answer = async |other_row| {
        let reply = json!({ "modules": [other_row, first_row] });
        sandbox.on(GET).once().reply(Reply::payload(reply));
        take(&shop, &request).await
    };

    let row = json!({
        "object_id": second, "waybill_code": "2", "parent_waybill_code": "9", "cp_code": "A", "real_cp_code": "B",
    });
    let waybills = answer(row).await.unwrap();
    let shipments: Vec<_> = waybills
        .iter()
        .map(|row| row.carrier().zip(row.tracking_number()))
        .collect();
    assert_eq!(shipments, [Some(("A", "1")), Some(("B", "9"))]);

    for row in [
        json!({ "object_id": second, "waybill_code": "" }),
        json!({ "object_id": "another", "waybill_code": "2" }),
        first_row.clone(),
    ] {
        let error = answer(row).await.unwrap_err();
        assert!(
            error.outcome_unknown() && error.message().contains(&second),
            "{error}"
        );
    }
}

type Mistake = fn(&mut Application, Parcel);

fn first(application: &mut Application) -> &mut Parcel {
    &mut application.trade_order_info_dtos[0]
}

/// The error for a good request, after `mistake` has had it and a copy of its parcel.
async fn spoiled(shop: &Client<Top>, good: &WaybillIiGet, mistake: Mistake) -> Error {
    let mut request = good.clone();
    let mut copy = first(&mut request.application).clone();
    copy.object_id = "copy".into();
    mistake(&mut request.application, copy);
    take(shop, &request).await.unwrap_err()
}

#[tokio::test]
async fn parcels_beyond_the_limits_or_that_cannot_be_told_apart_are_not_sent() {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandboxed::top(&sandbox);
    let good = request(&shop, &[seed::ORDER]).await;
    sandbox.take_received();
    let mistakes: [(Mistake, &str); 8] = [
        (|a, _| a.trade_order_info_dtos.clear(), "1 to 10 parcels"),
        (
            |a, copy| a.trade_order_info_dtos.resize(11, copy),
            "1 to 10 parcels",
        ),
        (|a, _| first(a).package_info.items.clear(), "1 to 100"),
        (
            |a, _| first(a).order_info = Trades::new("TB", 0..101),
            "1 to 100",
        ),
        (
            |a, _| first(a).order_info.out_trade_order_list = Some(vec!["1".into(); 101]),
            "up to 100",
        ),
        (
            |a, copy| a.trade_order_info_dtos = vec![copy; 2],
            "`object_id` of its own",
        ),
        (
            |a, copy| a.trade_order_info_dtos.push(copy),
            "each need a `package_info.id`",
        ),
        (
            |a, mut copy| {
                first(a).package_info.id = Some("box_a".into());
                copy.package_info.id = Some("BOX_A".into());
                a.trade_order_info_dtos.push(copy);
            },
            "case does not count",
        ),
    ];
    for (mistake, says) in mistakes {
        let error = spoiled(&shop, &good, mistake).await;
        assert_eq!(error.kind(), ErrorKind::InvalidRequest);
        assert!(error.message().contains(says), "{error}");
    }
    assert!(sandbox.received().is_empty());
}

#[tokio::test]
async fn the_sandbox_gives_no_waybill_for_a_stale_oaid_or_what_the_shop_has_not_set_up() {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandboxed::top(&sandbox);
    let good = request(&shop, &[seed::ORDER]).await;
    let mistakes: [(Mistake, &str); 5] = [
        (|a, _| a.cp_code = "YTO".into(), "isv.cp-not-subscribed"),
        (
            |a, _| a.sender.address.city = None,
            "isv.sender-address-mismatch",
        ),
        (|a, _| a.sender.phone = None, "isv.invalid-parameter:sender"),
        (
            |a, _| first(a).template_url.push('0'),
            "isv.invalid-parameter:template_url",
        ),
        (
            |a, _| first(a).recipient.oaid = None,
            "isv.invalid-parameter:oaid",
        ),
    ];
    for (mistake, sub_code) in mistakes {
        assert_eq!(
            spoiled(&shop, &good, mistake).await.sub_code(),
            Some(sub_code)
        );
    }
    sandbox
        .orders(Gateway::Top)
        .set_address(seed::ORDER, "文三路2号", Timestamp::now());
    assert_eq!(
        take(&shop, &good).await.unwrap_err().sub_code(),
        Some("isv.oaid-invalid")
    );
    assert!(sandbox.waybills(seed::ORDER).is_empty());
}

#[tokio::test]
async fn the_parcels_of_one_shipment_share_a_tracking_number() {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandboxed::top(&sandbox);
    let mut request = request(&shop, &[seed::ORDER; 2]).await;
    request.application.multi_packages_shipment = Some(true);
    request.application.need_encrypt = Some(true);
    for (parcel, id) in request
        .application
        .trade_order_info_dtos
        .iter_mut()
        .zip(["a", "b"])
    {
        parcel.object_id = id.into();
        parcel.package_info.id = Some(id.into());
    }
    let waybills = take(&shop, &request).await.unwrap();
    assert_ne!(waybills[0].waybill_code, waybills[1].waybill_code);
    assert_eq!(waybills[0].tracking_number(), waybills[1].tracking_number());
    assert!(!label(&waybills[0]).contains("张三"));
}

#[tokio::test]
async fn a_trade_read_without_its_oaid_makes_no_recipient() {
    let sandbox = Sandbox::start().await.unwrap();
    let request = TradeFullinfoGet::new(
        Trade::fields().filter(|name| *name != "created"),
        seed::ORDER,
    );
    let trade = request.call(&sandbox.top()).await.unwrap().trade;
    assert!(
        Recipient::of(&trade)
            .unwrap_err()
            .message()
            .contains("no `oaid`")
    );
}

#[tokio::test]
async fn templates_are_reached_only_through_their_flag() {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = sandboxed::top(&sandbox);
    let list = async || CloudprintMystdtemplatesGet::new().call(&shop).await;
    assert_eq!(list().await.unwrap()[1].cp_code.as_deref(), Some("SF"));

    let refusal =
        json!({ "result": { "success": false, "error_code": "E1", "error_message": "未开通" } });
    sandbox.on_any().once().reply(Reply::payload(refusal));
    let error = list().await.unwrap_err();
    assert!(
        error.code() == Some("E1") && error.message().contains("未开通"),
        "{error}"
    );
    sandbox.on_any().once().fault(Fault::EmptySuccess);
    list().await.unwrap_err();
}
