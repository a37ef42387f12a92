//! From paid to labelled to shipped.

use kaifang_apis::shop::marketplace::Split;
use kaifang_apis::shop::{Carrier, Hold, Sender, Shipped, Status, Waybill, WaybillRequest};
use kaifang_sandbox::{Fault, Gateway, Reply};
use serde_json::json;

use crate::platforms::{Lost, Scene, each, minutes_ago, on, sender};
use crate::shipping::outcome;

fn by_zto(order: &str) -> WaybillRequest {
    WaybillRequest::new(order, Carrier::Zto, &sender())
}

fn with_waybills() -> impl Iterator<Item = (Scene, &'static str, Lost)> {
    each().filter_map(|scene| {
        scene
            .platform
            .waybill
            .map(|(method, lost)| (scene, method, lost))
    })
}

#[tokio::test]
async fn an_order_is_labelled_and_shipped_with_nothing_decrypted() {
    for scene in each() {
        for carrier in [Carrier::Zto, Carrier::Sf] {
            let (id, text) = scene.place();
            let request = WaybillRequest::new(&text, carrier.clone(), &sender()).client_code("C1");
            let taken = scene.shop.waybill(request.clone()).await;
            if scene.platform.waybill.is_none() {
                assert_eq!(outcome(taken), "Unsupported");
                continue;
            }
            let waybill = taken.unwrap();
            assert_eq!(
                (&waybill.carrier, scene.held.waybills(id)),
                (&carrier, vec![waybill.tracking_number.clone()])
            );
            assert!(waybill.print_data.expose().contains(&waybill.template));
            assert!(!format!("{waybill:?}").contains("encryptedData"));
            assert_eq!(scene.order(id).await.status, Status::ToShip);

            let stored: Waybill =
                serde_json::from_str(&serde_json::to_string(&waybill).unwrap()).unwrap();
            assert_eq!(
                scene.shop.ship(stored.shipment()).await.unwrap(),
                Shipped::Now
            );
            assert_eq!(
                scene.shop.ship(stored.shipment()).await.unwrap(),
                Shipped::Already
            );
            assert_eq!(scene.numbers(id), [waybill.tracking_number]);
            assert_eq!(outcome(scene.shop.waybill(request).await), "Conflict");
        }
        assert!(
            scene
                .sandbox
                .received()
                .iter()
                .all(|call| !call.method().to_lowercase().contains("decrypt"))
        );
    }
}

#[tokio::test]
async fn two_parcels_get_two_numbers() {
    for (scene, ..) in with_waybills() {
        let (id, text) = scene.place();
        let lines = scene.order(id).await.lines;
        let first = scene
            .shop
            .waybill(by_zto(&text).line(&lines[0].id, 3))
            .await;
        if scene.platform.split == Split::Never {
            assert_eq!(
                (outcome(first), scene.held.waybills(id).len()),
                ("Unsupported".into(), 0)
            );
            continue;
        }
        let second = scene
            .shop
            .waybill(by_zto(&text).line(&lines[1].id, 1))
            .await;
        for waybill in [first, second] {
            scene.shop.ship(waybill.unwrap().shipment()).await.unwrap();
        }
        assert_eq!(
            (scene.numbers(id).len(), scene.numbers(id)),
            (2, scene.held.waybills(id))
        );
        assert_eq!(scene.order(id).await.status, Status::Shipped);
    }
}

#[tokio::test]
async fn equal_parcels_differ_by_their_number_or_by_following_a_shipped_one() {
    for (scene, ..) in with_waybills().filter(|(scene, ..)| scene.platform.split == Split::ByUnit) {
        let (id, text) = scene.place();
        let one = by_zto(&text).line(&scene.order(id).await.lines[0].id, 1);
        let first = scene.shop.waybill(one.clone()).await.unwrap();
        assert_eq!(scene.reopened().waybill(one.clone()).await.unwrap(), first);
        let third = scene.shop.waybill(one.clone().parcel(3)).await.unwrap();
        scene.shop.ship(first.shipment()).await.unwrap();
        let second = scene.shop.waybill(one).await.unwrap();
        assert_eq!(
            scene.held.waybills(id),
            [first, third, second].map(|waybill| waybill.tracking_number)
        );
    }
}

#[tokio::test]
async fn a_refund_stops_the_label_and_one_after_the_label_stops_the_parcel() {
    for (scene, ..) in with_waybills() {
        let (id, text) = scene.place();
        scene.held.refunds().add(id, minutes_ago(20));
        assert_eq!(
            outcome(scene.shop.waybill(by_zto(&text)).await),
            "Held(Refund)"
        );
        assert!(scene.held.waybills(id).is_empty());
        let waybill = scene
            .shop
            .waybill(by_zto(&text).despite(Hold::Refund))
            .await
            .unwrap();
        assert_eq!(
            outcome(scene.shop.ship(waybill.shipment()).await),
            "Held(Refund)"
        );
    }
}

#[tokio::test]
async fn a_lost_answer_is_recovered_where_the_platform_allows_and_takes_no_second_waybill() {
    for (scene, method, lost) in with_waybills() {
        for fault in [Fault::DropAfter, Fault::DropBefore, Fault::EmptySuccess] {
            for call in 0..7 {
                let (id, text) = scene.place();
                scene.sandbox.take_received();
                scene.sandbox.on_any().after(call).once().fault(fault);
                let taken = scene.reopened().waybill(by_zto(&text)).await;
                scene.sandbox.clear_script();

                let received = scene.sandbox.received();
                let was_hit = received
                    .iter()
                    .any(|call| call.method() == method && call.fault().is_some());
                let ran = fault != Fault::DropBefore;
                let case = format!("{fault:?} on call {call}");
                if was_hit && (lost == Lost::Unknown || (lost == Lost::LookedUp && !ran)) {
                    assert_eq!(outcome(taken), "Unknown", "{case}");
                    assert_eq!(scene.held.waybills(id).len(), usize::from(ran), "{case}");
                } else {
                    assert_eq!(
                        scene.held.waybills(id),
                        [taken.expect(&case).tracking_number],
                        "{case}"
                    );
                }
            }
        }
    }
}

#[tokio::test]
async fn an_earlier_waybill_is_not_taken_for_the_one_whose_answer_was_lost() {
    let scene = on(Gateway::Top);
    let (id, text) = scene.place();
    scene.shop.waybill(by_zto(&text)).await.unwrap();
    let lose = |fault| {
        scene
            .sandbox
            .on("cainiao.waybill.ii.get")
            .once()
            .fault(fault);
    };
    lose(Fault::DropBefore);
    assert_eq!(
        outcome(scene.shop.waybill(by_zto(&text).parcel(2)).await),
        "Unknown"
    );
    lose(Fault::DropAfter);
    let second = scene.shop.waybill(by_zto(&text).parcel(2)).await.unwrap();
    assert_eq!(scene.held.waybills(id)[1], second.tracking_number);
}

#[tokio::test]
async fn the_account_is_read_once_and_a_carrier_without_one_is_named() {
    for (scene, ..) in with_waybills() {
        scene.shop.waybill(by_zto(&scene.place().1)).await.unwrap();
        scene.sandbox.take_received();
        scene
            .shop
            .clone()
            .waybill(by_zto(&scene.place().1))
            .await
            .unwrap();
        assert!(scene.sandbox.received().len() <= 3);

        let by_yto = WaybillRequest::new(scene.place().1, Carrier::Yto, &sender());
        let error = scene.shop.waybill(by_yto).await.unwrap_err();
        assert!(
            error
                .to_string()
                .contains("no waybill account (电子面单) with 圆通"),
            "{error}"
        );
    }
}

#[tokio::test]
async fn one_of_several_sending_addresses_has_to_be_chosen() {
    let scene = on(Gateway::Douyin);
    let at = |detail| json!({"province_name": "浙江省", "city_name": "杭州市", "district_name": "余杭区", "detail_address": detail});
    let branches = json!({"netsites": [{"sender_address": [at("文一路1号"), at("仓前路8号")]}]});
    scene
        .sandbox
        .on("logistics.listShopNetsite")
        .reply(Reply::payload(branches));
    let request = |sender: Sender| WaybillRequest::new(scene.place().1, Carrier::Zto, &sender);
    for sender in [sender(), sender().at("余杭"), sender().at("上海")] {
        let error = scene
            .shop
            .waybill(request(sender))
            .await
            .unwrap_err()
            .to_string();
        assert!(
            error.contains("文一路1号") && error.contains("Sender::at"),
            "{error}"
        );
    }
    scene
        .shop
        .waybill(request(sender().at("仓前路")))
        .await
        .unwrap();
}

#[tokio::test]
async fn a_row_that_fails_inside_a_success_is_an_error() {
    for (gateway, reply) in [
        (
            Gateway::Douyin,
            json!({"ebill_infos": [], "err_infos": [{"err_code": "10701", "err_msg": "余额不足"}]}),
        ),
        (
            Gateway::Kuaishou,
            json!([{"baseResponse": {"success": false, "result": 21, "message": "余额不足"}}]),
        ),
    ] {
        let scene = on(gateway);
        scene
            .sandbox
            .on(scene.platform.waybill.unwrap().0)
            .reply(Reply::payload(reply));
        let error = scene
            .shop
            .waybill(by_zto(&scene.place().1))
            .await
            .unwrap_err();
        assert!(
            error.to_string().contains("余额不足") && !error.outcome_unknown(),
            "{error}"
        );
    }
}
