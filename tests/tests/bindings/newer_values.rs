//! What the platforms have added since their descriptions were copied.

use kaifang::{ErrorKind, Timestamp, Top};
use kaifang_apis::top::logistics::{AscpLogisticsOfflineSend, ConsignStatus};
use kaifang_apis::top::trade::{Flag, TradeFullinfoGet, TradeMemoUpdate};
use kaifang_apis::{kuaishou, ymatou};
use kaifang_sandbox::{Reply, Sandbox};

use crate::offline::{Offline, open};

#[test]
fn tops_flags_go_up_to_ten() {
    let flags = [
        Flag::Orange,
        Flag::LightBlue,
        Flag::LightPink,
        Flag::DarkGreen,
        Flag::Peach,
    ];
    for (flag, number) in flags.into_iter().zip(6..) {
        let reply = format!(r#"{{"x_response":{{"trade":{{"seller_flag":{number}}}}}}}"#);
        let trade = open::<TradeFullinfoGet>(&reply).unwrap().trade;
        assert_eq!(trade.seller_flag, Some(flag));
    }
}

#[test]
fn tops_memo_is_limited_in_bytes() {
    let sign =
        |memo: String| Top::shop().sign(&TradeMemoUpdate::new(1).memo(memo), Timestamp::now());
    sign("备".repeat(333) + "a").unwrap();
    let error = sign("备".repeat(334)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidRequest);
    assert!(error.message().contains("bytes"), "{error}");
}

#[tokio::test]
async fn tops_consign_status_is_a_list_with_an_entry_for_each_line() {
    let sandbox = Sandbox::start().await.unwrap();
    sandbox
        .on_any()
        .reply(Reply::payload(r#"{"result":{"success":true}}"#));
    let (send, first) = (
        AscpLogisticsOfflineSend::new(1),
        ConsignStatus::new(2, true),
    );
    let cases = [
        (send.clone(), None),
        (
            send.clone().consign_status(first.clone()),
            Some(r#"[{"sub_tid":"2","is_part_consign":true}]"#),
        ),
        (
            send.consign_status(first.and(3, false)),
            Some(
                r#"[{"sub_tid":"2","is_part_consign":true},{"sub_tid":"3","is_part_consign":false}]"#,
            ),
        ),
    ];
    for (request, sent) in cases {
        request.call(&sandbox.top()).await.unwrap();
        let received = sandbox.take_received().remove(0);
        let param = received.params().get("consign_status");
        assert_eq!(param.map(|text| text.as_str().unwrap()), sent);
    }
}

#[test]
fn kuaishous_refunds_can_be_refused_reshipped_or_repaired() {
    use kuaishou::refund::{HandlingWay, RefundStatus, SellerOrderRefundDetail};
    for (number, way) in [(4, HandlingWay::Reship), (5, HandlingWay::Repair)] {
        let reply = format!(r#"{{"result":1,"data":{{"status":12,"handlingWay":{number}}}}}"#);
        let refund = open::<SellerOrderRefundDetail>(&reply).unwrap();
        assert_eq!(refund.status, Some(RefundStatus::Refused));
        assert_eq!(refund.handling_way, Some(way));
    }
}

#[test]
fn ymatous_statuses_of_no_known_meaning_are_kept() {
    use ymatou::order::{OrderDetailGet, OrderStatus};
    for number in [100, 101] {
        let content = format!(r#"{{"order_info":{{"order_status":{number}}}}}"#);
        let reply = open::<OrderDetailGet>(&format!(r#"{{"code":"0000","content":{content}}}"#));
        let status = reply.unwrap().order_info.order_status;
        assert_eq!(status, Some(OrderStatus::Unknown(number)));
    }
}
