//! Orders and refunds in the common model.

use futures_util::TryStreamExt;
use kaifang::{ErrorKind, Fen, Top};
use kaifang_apis::orders::Orders;
use kaifang_apis::shop::{Ability, Order, Refund, RefundState, RefundStatus, Shop, Status};
use kaifang_apis::top::trade::Trade;
use kaifang_sandbox::{self as sandbox, Gateway, Sandbox, seed};
use serde_json::{Value, json};

use crate::platforms::{each, minutes_ago, on, tea};

async fn listed(shop: &Shop) -> Vec<Order> {
    shop.orders()
        .since(minutes_ago(60))
        .unwrap()
        .try_collect()
        .await
        .unwrap()
}

#[tokio::test]
async fn the_same_order_reads_the_same_everywhere() {
    for scene in each() {
        let (id, text) = scene.place();
        let listed = listed(&scene.shop).await;
        assert_eq!(listed.len(), 1);
        for order in [&listed[0], &scene.order(id).await] {
            let json = serde_json::to_value(order).unwrap();
            let pick = |of: &Value, names: &str| -> Value {
                names.split(' ').map(|name| of[name].clone()).collect()
            };
            assert_eq!(
                pick(&json, "platform shop id status refund paid postage parcels"),
                json!([
                    scene.platform.name,
                    "tea",
                    text,
                    "to_ship",
                    "none",
                    "62.70",
                    "8.00",
                    []
                ])
            );
            let line = |place: usize| {
                pick(
                    &json["lines"][place],
                    "sku_code title quantity shipped price refund gift",
                )
            };
            assert_eq!(
                line(0),
                json!(["TEA", "商品 TEA", 3, 0, "19.90", "none", false])
            );
            assert_eq!(
                line(1),
                json!([
                    "CUP",
                    "商品 CUP",
                    1,
                    0,
                    "0.00",
                    "none",
                    scene.platform.marks_gifts
                ])
            );
            let created = scene.held.orders().get(id).unwrap().created();
            assert_eq!(
                (order.created_at, order.paid_at),
                (Some(created), Some(created))
            );
            assert_eq!(order.receiver.province.as_deref(), Some("浙江省"));

            assert_eq!(
                serde_json::from_value::<Order>(json.clone()).unwrap(),
                *order
            );
            for private in ["张三", "13800138000", "301"] {
                assert!(!json["receiver"].to_string().contains(private), "{json}");
            }
            assert!(!format!("{order:?}").contains(['张', '勿']));
        }
    }
}

#[tokio::test]
async fn a_subsidy_is_not_counted_as_paid() {
    for scene in each() {
        let id = scene.held.orders().place(tea().subsidy(Fen(1_000)));
        assert_eq!(scene.order(id).await.paid.unwrap().to_string(), "52.70");
        // Kuaishou's list does not say who bore a discount.
        let in_list = listed(&scene.shop).await[0]
            .paid
            .map(|paid| paid.to_string());
        assert_eq!(
            in_list.as_deref(),
            Some("52.70").filter(|_| scene.platform.gateway != Gateway::Kuaishou)
        );
    }
}

#[tokio::test]
async fn an_order_that_was_never_paid_for_has_no_amount() {
    // JD's order methods have no state for it.
    for scene in each().filter(|scene| scene.platform.gateway != Gateway::Jd) {
        let (id, _) = scene.place();
        for (held, status) in [
            (sandbox::OrderStatus::Unpaid, Status::Unpaid),
            (sandbox::OrderStatus::Closed, Status::Closed),
        ] {
            scene.held.orders().set_status(id, held, minutes_ago(20));
            let order = scene.order(id).await;
            assert_eq!(
                (order.status, order.paid, order.postage),
                (status, None, None)
            );
        }
    }
}

#[tokio::test]
async fn a_refund_is_listed_and_shows_on_its_order() {
    for scene in each() {
        let (id, text) = scene.place();
        let refund = scene.held.refunds().add(id, minutes_ago(20));
        let order = scene.order(id).await;
        assert_eq!(
            (order.status, order.refund),
            (Status::ToShip, RefundState::Open)
        );
        scene
            .held
            .refunds()
            .set_status(refund, sandbox::RefundStatus::Refunded, minutes_ago(10));
        let order = scene.order(id).await;
        assert_eq!(
            (order.status, order.refund),
            (Status::Closed, RefundState::Refunded)
        );
        assert_eq!(order.paid.unwrap().to_string(), "62.70");

        let refunds = scene.shop.refunds().since(minutes_ago(60));
        if !scene.platform.lists_refunds {
            assert_eq!(refunds.unwrap_err().kind(), ErrorKind::Unsupported);
            continue;
        }
        let refunds: Vec<Refund> = refunds.unwrap().try_collect().await.unwrap();
        let [row] = &refunds[..] else {
            panic!("{refunds:?}")
        };
        assert_eq!(
            (&*row.platform, row.shop.as_deref()),
            (scene.platform.name, Some("tea"))
        );
        assert_eq!(
            (&row.id, row.status),
            (&refund.to_string(), RefundStatus::Refunded)
        );
        // A cancellation on JD is of the whole order.
        let line = Some(&order.lines[0].id).filter(|_| scene.platform.gateway != Gateway::Jd);
        assert_eq!(
            (row.order_id.as_ref(), row.line_id.as_ref()),
            (Some(&text), line)
        );
        assert_eq!(row.amount.unwrap().to_string(), "62.70");
        let json = serde_json::to_string(row).unwrap();
        assert_eq!(serde_json::from_str::<Refund>(&json).unwrap(), *row);
    }
}

#[tokio::test]
async fn a_checkpoint_resumes_under_a_new_token_of_the_same_shop_only() {
    for scene in each() {
        let ids = [scene.place().1, scene.place().1];
        let mut orders = scene.shop.orders().since(minutes_ago(60)).unwrap();
        let mut read = vec![orders.next().await.unwrap().unwrap().id];
        let other = scene
            .reopened()
            .named("coffee")
            .orders()
            .resume(orders.checkpoint().clone());
        assert_eq!(other.unwrap_err().kind(), ErrorKind::InvalidRequest);

        let rest = scene
            .reopened()
            .orders()
            .resume(orders.checkpoint().clone())
            .unwrap();
        read.extend(
            rest.map_ok(|order| order.id)
                .try_collect::<Vec<_>>()
                .await
                .unwrap(),
        );
        read.sort();
        assert_eq!(read, ids);
    }
}

#[tokio::test]
async fn a_shop_goes_on_from_the_typed_readers_checkpoint_and_keeps_the_typed_row() {
    let sandbox = Sandbox::start().await.unwrap();
    let client = sandbox.top();
    let mut typed = Orders::of(&client).since(minutes_ago(150)).unwrap();
    assert_eq!(
        typed.next().await.unwrap().unwrap().tid,
        Some(seed::ORDER + 1)
    );

    let shop = Shop::new(&client);
    let mut common = shop.orders().resume(typed.checkpoint().clone()).unwrap();
    let order = common.next().await.unwrap().unwrap();
    assert_eq!(order.original::<Trade>().unwrap().tid, Some(seed::ORDER));
    assert!(order.original::<String>().is_none() && shop.client::<Top>().is_some());
}

#[tokio::test]
async fn two_shops_share_no_order_and_no_id() {
    for scene in each() {
        let other = scene.sandbox.shop(scene.platform.gateway, "coffee");
        let (ours, theirs) = (scene.place().0, other.orders().place(tea()));
        assert!(
            ours != theirs
                && scene
                    .sandbox
                    .orders(scene.platform.gateway)
                    .get(ours)
                    .is_none()
        );
        assert_eq!(listed(&scene.shop).await.len(), 1);
        assert!(scene.shop.order(theirs.to_string()).await.is_err());
    }
}

#[tokio::test]
async fn a_probe_is_one_read_or_says_that_the_platform_lacks_the_ability() {
    for scene in each() {
        for &ability in Ability::ALL {
            let has_it = match ability {
                Ability::Refunds => scene.platform.lists_refunds,
                Ability::Waybill => scene.platform.waybill.is_some(),
                _ => true,
            };
            let result = scene
                .shop
                .probe(ability)
                .await
                .map_err(|error| error.kind());
            assert_eq!(
                result,
                if has_it {
                    Ok(())
                } else {
                    Err(ErrorKind::Unsupported)
                },
                "{ability}"
            );
            let reads = match (scene.platform.gateway, ability) {
                // It has two lists, and one of them takes the seller's id.
                (Gateway::Jd, Ability::Refunds) => 3,
                _ => usize::from(has_it),
            };
            assert_eq!(scene.sandbox.take_received().len(), reads, "{ability}");
        }
    }
}

#[tokio::test]
async fn each_ability_works_with_its_scopes_and_is_refused_without_them() {
    let scene = on(Gateway::Kuaishou);
    for (ability, scopes) in [
        (Ability::Orders, &["merchant_order"][..]),
        (Ability::Refunds, &["merchant_refund"]),
        (Ability::Ship, &["merchant_order"]),
        (Ability::Stock, &["merchant_item"]),
        (Ability::Waybill, &["merchant_logistics", "merchant_order"]),
    ] {
        assert_eq!(scene.shop.scopes(ability), scopes);
        scene
            .sandbox
            .oauth()
            .set_scopes("tea", scopes.iter().copied());
        scene.shop.probe(ability).await.unwrap();
        scene.sandbox.oauth().set_scopes("tea", ["user_info"]);
        assert_eq!(
            scene.shop.probe(ability).await.unwrap_err().kind(),
            ErrorKind::Permission
        );
    }
}
