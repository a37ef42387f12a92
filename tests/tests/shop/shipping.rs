//! Shipping: once, in parcels, under a refund, and with answers lost.

use futures_util::future::join_all;
use kaifang::{ErrorKind, Fen, Timestamp};
use kaifang_apis::shop::marketplace::Split;
use kaifang_apis::shop::{Carrier, Hold, RefundState, ShipError, Shipment, Shipped, Status};
use kaifang_sandbox::{Fault, Gateway, NewOrder, OrderStatus, RefundStatus};

use crate::platforms::{ALL, Scene, each, minutes_ago, on};

fn by_sf(order: &str, number: &str) -> Shipment {
    Shipment::new(order, Carrier::Sf, number)
}

/// What came of a shipment or a waybill, in a word.
pub fn outcome<T: std::fmt::Debug>(result: Result<T, ShipError>) -> String {
    match result {
        Ok(done) => format!("{done:?}"),
        Err(ShipError::Held { hold, .. }) => format!("Held({hold:?})"),
        Err(ShipError::Conflict { .. }) => "Conflict".into(),
        Err(error) if error.outcome_unknown() => "Unknown".into(),
        Err(error) => format!("{:?}", kaifang::Error::from(error).kind()),
    }
}

impl Scene {
    async fn ship(&self, shipment: Shipment) -> String {
        outcome(self.shop.ship(shipment).await)
    }
}

#[tokio::test]
async fn an_order_ships_once_and_another_number_is_a_conflict() {
    for scene in each() {
        let (id, text) = scene.place();
        assert_eq!(scene.ship(by_sf(&text, "SF1")).await, "Now");
        let held = scene.held.orders().get(id).unwrap();
        assert_eq!(
            (held.status(), held.parcels()[0].carrier()),
            (OrderStatus::Shipped, scene.platform.sf)
        );
        assert!(
            held.lines()
                .iter()
                .all(|line| line.shipped() == line.quantity())
        );

        assert_eq!(
            scene.ship(by_sf(&format!(" {text}\t"), " sf1 ")).await,
            "Already"
        );
        let conflict = scene.shop.ship(by_sf(&text, "SF2")).await.unwrap_err();
        assert!(
            matches!(conflict, ShipError::Conflict { .. })
                && conflict.to_string().ends_with("under SF1")
        );
        assert_eq!(scene.calls(scene.platform.ship), 1);

        let order = scene.order(id).await;
        assert_eq!(
            (order.status, order.parcels.len(), order.lines[0].shipped),
            (Status::Shipped, 1, Some(3))
        );
        let carrier = order.parcels[0].carrier.clone().unwrap();
        assert!([Carrier::Sf, Carrier::code(scene.platform.sf)].contains(&carrier));
    }
}

#[tokio::test]
async fn an_order_ships_in_two_parcels_where_the_platform_can() {
    for scene in each() {
        let (id, text) = scene.place();
        let lines = scene.order(id).await.lines;
        let first = by_sf(&text, "SF1").line(&lines[0].id, 3);
        if scene.platform.split == Split::Never {
            assert_eq!(scene.ship(first.clone()).await, "Unsupported");
            assert_eq!(scene.calls(scene.platform.ship), 0);
            assert_eq!(scene.ship(first.line(&lines[1].id, 1)).await, "Now");
            continue;
        }
        assert_eq!(scene.ship(first.clone()).await, "Now");
        assert_eq!(scene.order(id).await.status, Status::PartlyShipped);
        assert_eq!(scene.ship(first.clone()).await, "Already");
        assert_eq!(
            scene.ship(by_sf(&text, "SF9").line(&lines[0].id, 3)).await,
            "Conflict"
        );
        // The first number does not stand for the gift, nor for the whole order.
        assert_eq!(
            scene.ship(by_sf(&text, "SF1").line(&lines[1].id, 1)).await,
            "Conflict"
        );
        assert_eq!(scene.ship(by_sf(&text, "SF1")).await, "Conflict");

        assert_eq!(scene.ship(by_sf(&text, "SF2")).await, "Now");
        assert_eq!(scene.ship(first).await, "Already");
        assert_eq!(scene.order(id).await.status, Status::Shipped);
        assert_eq!(scene.numbers(id), ["SF1", "SF2"]);
    }
}

#[tokio::test]
async fn part_of_a_line_ships_once_where_the_platform_can() {
    for scene in each() {
        let (id, text) = scene.place();
        let line = scene.order(id).await.lines.remove(0).id;
        let one = |number| by_sf(&text, number).line(&line, 1);
        if scene.platform.split != Split::ByUnit {
            assert_eq!(scene.ship(one("SF1")).await, "Unsupported");
            continue;
        }
        let mut at_once = join_all([scene.ship(one("SF1")), scene.ship(one("SF1"))]).await;
        at_once.sort();
        assert_eq!(at_once, ["Already", "Now"]);
        assert_eq!(
            scene.ship(by_sf(&text, "SF1").line(&line, 2)).await,
            "Conflict"
        );
        assert_eq!(scene.ship(one("SF2")).await, "Now");
        assert_eq!(
            scene.ship(by_sf(&text, "SF3").line(&line, 2)).await,
            "Conflict"
        );
        assert_eq!(scene.order(id).await.lines[0].shipped, Some(2));
    }
}

#[tokio::test]
async fn a_refund_that_arrives_first_holds_the_order_until_it_ends_or_is_overridden() {
    for scene in each() {
        let refunds = scene.held.refunds();
        let [withdrawn, paid_back, overridden] = [(); 3].map(|()| {
            let (id, text) = scene.place();
            (
                refunds.add(id, minutes_ago(20)),
                by_sf(&text, &format!("SF{id}")),
            )
        });
        for (_, shipment) in [&withdrawn, &paid_back, &overridden] {
            assert_eq!(scene.ship(shipment.clone()).await, "Held(Refund)");
            assert_eq!(
                scene.ship(shipment.clone().despite(Hold::NotReady)).await,
                "Held(Refund)"
            );
        }
        refunds.set_status(paid_back.0, RefundStatus::Refunded, minutes_ago(10));
        assert_eq!(scene.ship(paid_back.1.clone()).await, "Held(Refund)");
        assert_eq!(
            scene.ship(paid_back.1.despite(Hold::Refund)).await,
            "Held(NotReady)"
        );
        assert_eq!(scene.calls(scene.platform.ship), 0);

        refunds.set_status(withdrawn.0, RefundStatus::Closed, minutes_ago(10));
        assert_eq!(scene.ship(withdrawn.1).await, "Now");
        let outcome = scene.ship(overridden.1.clone().despite(Hold::Refund)).await;
        if scene.platform.gateway == Gateway::Wechat {
            // It refuses by itself while a case is open.
            assert_eq!(outcome, "Rejected");
            continue;
        }
        assert_eq!(outcome, "Now");
        assert_eq!(scene.ship(overridden.1).await, "Already");
    }
}

#[tokio::test]
async fn a_refund_on_one_line_holds_only_parcels_with_that_line() {
    for scene in each().filter(|scene| scene.platform.refunds_by_line) {
        let order = NewOrder::at(minutes_ago(30))
            .line("TEA", 1, Fen(1_990))
            .line("POT", 2, Fen(5_000));
        let id = scene.held.orders().place(order);
        let pot = scene.held.orders().get(id).unwrap().lines()[1].id();
        let refund = scene.held.refunds().add_for_line(id, pot, minutes_ago(20));
        let (text, lines) = (id.to_string(), scene.order(id).await.lines);
        assert_eq!(
            (lines[0].refund, lines[1].refund),
            (RefundState::None, RefundState::Open)
        );
        assert_eq!(scene.ship(by_sf(&text, "SF1")).await, "Held(Refund)");

        if scene.platform.split != Split::Never {
            assert_eq!(
                scene.ship(by_sf(&text, "SF1").line(&lines[0].id, 1)).await,
                "Now"
            );
        }
        scene
            .held
            .refunds()
            .set_status(refund, RefundStatus::Refunded, minutes_ago(10));
        assert_eq!(scene.order(id).await.refund, RefundState::PartlyRefunded);
        scene.shop.ship(by_sf(&text, "SF1")).await.unwrap();
        let shipped: Vec<_> = scene
            .held
            .orders()
            .get(id)
            .unwrap()
            .lines()
            .iter()
            .map(kaifang_sandbox::Line::shipped)
            .collect();
        assert_eq!(shipped, [1, 0]);
    }
}

#[tokio::test]
async fn an_order_that_is_not_ready_is_held_and_an_override_leaves_it_to_the_platform() {
    for scene in each() {
        for status in [
            OrderStatus::Unpaid,
            OrderStatus::OnHold,
            OrderStatus::Closed,
        ] {
            let (id, text) = scene.place();
            scene.held.orders().set_status(id, status, minutes_ago(20));
            scene.sandbox.take_received();
            assert_eq!(
                scene.ship(by_sf(&text, "SF1")).await,
                "Held(NotReady)",
                "{status:?}"
            );
            assert_eq!(scene.calls(scene.platform.ship), 0);
            assert_eq!(
                scene
                    .ship(by_sf(&text, "SF1").despite(Hold::NotReady))
                    .await,
                "Rejected",
                "{status:?}"
            );
        }
    }
}

#[tokio::test]
async fn a_wrong_shipment_is_refused_before_it_is_sent() {
    for scene in each() {
        let (id, text) = scene.place();
        let line = scene.order(id).await.lines.remove(0).id;
        for wrong in [
            by_sf(&text, " "),
            by_sf(&text, "7.81E+13"),
            by_sf(&text, "SF1,SF2"),
            by_sf("", "SF1"),
            by_sf(&text, "SF1").line("1", 1),
            by_sf(&text, "SF1").line(&line, 0),
            by_sf(&text, "SF1").line(&line, 99),
            by_sf(&text, "SF1").line(&line, 2).line(&line, 2),
        ] {
            assert_eq!(
                scene.ship(wrong.clone()).await,
                "InvalidRequest",
                "{wrong:?}"
            );
        }
        assert_eq!(scene.calls(scene.platform.ship), 0);
        let unlisted = scene
            .ship(Shipment::new(&text, Carrier::code("987654"), "SF1"))
            .await;
        assert!(
            ["InvalidRequest", "Rejected"].contains(&&*unlisted),
            "{unlisted}"
        );
        assert!(scene.numbers(id).is_empty());
    }
}

/// Loses the answer to the first call, then to the second, and so on, with and without the call running.
#[tokio::test]
async fn no_lost_answer_ships_twice_or_is_reported_wrongly() {
    for platform in ALL {
        let scene = Scene::new(platform);
        for fault in [
            Fault::DropAfter,
            Fault::DropBefore,
            Fault::StatusAfter(502),
            Fault::EmptySuccess,
        ] {
            for (lost, in_part) in (0..4).flat_map(|lost| [(lost, false), (lost, true)]) {
                let (id, text) = scene.place();
                let mut shipment = by_sf(&text, "SF1");
                if in_part && platform.split != Split::Never {
                    shipment = shipment.line(&scene.order(id).await.lines[0].id, 3);
                }
                scene.sandbox.on_any().after(lost).once().fault(fault);
                let first = scene.ship(shipment.clone()).await;
                scene.sandbox.clear_script();
                let case = format!("{fault:?} on call {lost}: {first}");
                match &*first {
                    "Now" => assert_eq!(scene.numbers(id), ["SF1"], "{case}"),
                    _ => assert!(first == "Unknown" && fault == Fault::DropBefore, "{case}"),
                }
                scene.shop.ship(shipment).await.unwrap();
                assert_eq!(scene.numbers(id), ["SF1"], "{case}");
            }
        }
    }
}

#[tokio::test]
async fn an_outcome_is_unknown_only_if_the_shipment_was_sent_and_cannot_be_seen() {
    for scene in each() {
        let (id, text) = scene.place();
        scene
            .sandbox
            .on(scene.platform.read)
            .fault(Fault::DropAfter);
        assert_eq!(scene.ship(by_sf(&text, "SF1")).await, "Transport");

        scene.sandbox.clear_script();
        scene
            .sandbox
            .on(scene.platform.read)
            .after(1)
            .fault(Fault::DropAfter);
        for method in scene.platform.ship {
            scene.sandbox.on(*method).fault(Fault::DropAfter);
        }
        assert_eq!(scene.ship(by_sf(&text, "SF1")).await, "Unknown");
        scene.sandbox.clear_script();
        assert_eq!(
            scene.shop.ship(by_sf(&text, "SF1")).await.unwrap(),
            Shipped::Already
        );
        assert_eq!(scene.numbers(id), ["SF1"]);
    }
}

#[tokio::test]
async fn two_processes_that_ship_one_parcel_at_once_both_succeed() {
    for scene in each() {
        let (id, text) = scene.place();
        let shops = [scene.reopened(), scene.reopened()];
        for result in join_all(shops.iter().map(|shop| shop.ship(by_sf(&text, "SF1")))).await {
            result.unwrap();
        }
        assert_eq!(scene.numbers(id), ["SF1"]);
    }
}

#[tokio::test]
async fn a_refund_between_the_read_and_the_shipment_is_a_hold_where_the_platform_refuses() {
    let scene = on(Gateway::Douyin);
    let ((id, text), refunds) = (scene.place(), scene.held.refunds());
    scene
        .sandbox
        .on("order.logisticsAdd")
        .once()
        .before(move || {
            refunds.add(id, Timestamp::now());
        });
    assert_eq!(scene.ship(by_sf(&text, "SF1")).await, "Held(Refund)");
}

#[tokio::test]
async fn a_carrier_without_a_known_code_is_looked_up_or_refused() {
    let scene = on(Gateway::Pinduoduo);
    let (id, text) = scene.place();
    scene
        .shop
        .ship(Shipment::new(text, "DEBANGWULIU".parse().unwrap(), "1"))
        .await
        .unwrap();
    assert_eq!(
        scene.held.orders().get(id).unwrap().parcels()[0].carrier(),
        "230"
    );

    let scene = on(Gateway::Ymatou);
    let error = scene
        .shop
        .ship(Shipment::new(scene.place().1, Carrier::Zto, "1"))
        .await
        .unwrap_err();
    assert!(error.to_string().contains("no code for 中通"), "{error}");
    assert_eq!(kaifang::Error::from(error).kind(), ErrorKind::Unsupported);
}
