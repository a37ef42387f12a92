//! Stock, by the seller's own code.

use futures_util::future::{join, join_all};
use kaifang::ErrorKind;
use kaifang_sandbox::{Fault, Gateway, Reply};
use serde_json::json;

use crate::platforms::{each, on};

/// The methods that list a whole shop.
const SCANS: &[&str] = &["product.listV2", "open.item.list.get"];

#[tokio::test]
async fn every_sku_with_the_code_is_set_and_no_other() {
    for scene in each() {
        let skus = [
            scene
                .held
                .add_product("龙井", [("TEA", 40), ("TEA-2", 41), ("tea", 42)]),
            scene.held.add_product("礼盒", [("TEA", 0)]),
        ]
        .concat();
        for quantity in [7, 7, 90, 0] {
            let updated = scene.shop.set_stock("TEA\t", quantity).await.unwrap();
            let stock: Vec<_> = skus
                .iter()
                .map(|sku| scene.held.stock(*sku).unwrap())
                .collect();
            assert_eq!(stock, [quantity.into(), 41, 42, u64::from(quantity)]);
            // Ymatou reports on the code as a whole.
            let ids: Vec<u64> = updated.iter().filter_map(|sku| sku.number().ok()).collect();
            assert!(
                ids == [skus[0], skus[3]]
                    || (scene.platform.gateway == Gateway::Ymatou && updated.len() == 1)
            );
        }
    }
}

#[tokio::test]
async fn a_code_that_no_sku_has_is_an_error() {
    for scene in each() {
        for code in ["NONE", " "] {
            let error = kaifang::Error::from(scene.shop.set_stock(code, 1).await.unwrap_err());
            assert!(
                matches!(
                    error.kind(),
                    ErrorKind::InvalidRequest | ErrorKind::Rejected
                ),
                "{error}"
            );
            assert!(
                error.to_string().contains(code) && !error.outcome_unknown(),
                "{error}"
            );
        }
    }
}

#[tokio::test]
async fn a_sku_that_fails_is_reported_beside_those_that_were_set() {
    for scene in each().filter(|scene| scene.platform.gateway != Gateway::Ymatou) {
        let skus = scene.held.add_product("龙井", [("TEA", 40), ("TEA", 41)]);
        scene
            .sandbox
            .on(scene.platform.set_stock)
            .once()
            .fault(Fault::DropBefore);
        let error = scene.shop.set_stock("TEA", 7).await.unwrap_err();
        let ([(failed, why)], [updated]) = (error.failed(), error.updated()) else {
            panic!("{error:?}")
        };
        assert_eq!(
            (failed.number().unwrap(), updated.number().unwrap()),
            (skus[0], skus[1])
        );
        assert!(why.outcome_unknown() && error.to_string().starts_with("1 of the 2 SKUs"));
        assert_eq!(
            (updated.previous, scene.held.stock(skus[1])),
            (Some(41), Some(7))
        );
    }
}

#[tokio::test]
async fn a_lost_answer_is_read_back_and_no_difference_is_applied_twice() {
    for scene in each() {
        let sku = scene.held.add_product("龙井", [("TEA", 40)])[0];
        scene
            .sandbox
            .on(scene.platform.set_stock)
            .once()
            .fault(Fault::DropAfter);
        match scene.shop.set_stock("TEA", 50).await {
            Err(error) => assert!(
                scene.platform.gateway == Gateway::Ymatou && error.error().outcome_unknown()
            ),
            Ok(updated) => assert_eq!(updated.len(), 1),
        }
        assert_eq!(
            (
                scene.calls(&[scene.platform.set_stock]),
                scene.held.stock(sku)
            ),
            (1, Some(50))
        );

        let (first, second) = join(
            scene.shop.set_stock("TEA", 60),
            scene.shop.set_stock("TEA", 60),
        )
        .await;
        assert!(first.is_ok() && second.is_ok());
        assert_eq!(scene.held.stock(sku), Some(60));
    }
}

#[tokio::test]
async fn an_empty_success_is_not_taken_for_a_code_that_no_sku_has() {
    for scene in each() {
        let sku = scene.held.add_product("龙井", [("TEA", 40)])[0];
        for call in 0..4 {
            scene
                .sandbox
                .on_any()
                .after(call)
                .once()
                .fault(Fault::EmptySuccess);
            let result = scene
                .reopened()
                .set_stock("TEA", call.try_into().unwrap())
                .await;
            scene.sandbox.clear_script();
            assert!(
                result
                    .err()
                    .is_none_or(|error| error.error().outcome_unknown())
            );
            assert_eq!(scene.held.stock(sku), call.try_into().ok());
        }
    }
}

#[tokio::test]
async fn many_codes_cost_one_scan_and_a_few_calls_each() {
    for scene in each() {
        let codes: Vec<_> = (0..120).map(|number| format!("C{number}")).collect();
        let skus: Vec<_> = codes
            .iter()
            .flat_map(|code| scene.held.add_product("茶", [(code, 1)]))
            .collect();
        for some in codes.chunks(10) {
            let results = join_all(some.iter().map(|code| scene.shop.set_stock(code, 5))).await;
            assert!(results.iter().all(Result::is_ok), "{results:?}");
        }
        assert!(skus.iter().all(|sku| scene.held.stock(*sku) == Some(5)));
        // The shop has two pages of products.
        assert!(scene.calls(SCANS) <= 2 && scene.sandbox.received().len() <= 3 * codes.len() + 10);

        let new = scene.held.add_product("新茶", [("NEW", 1)])[0];
        scene.shop.set_stock("NEW", 9).await.unwrap();
        for number in 0..20 {
            scene
                .shop
                .set_stock(format!("NONE{number}"), 1)
                .await
                .unwrap_err();
        }
        assert!(scene.calls(SCANS) <= 4 && scene.held.stock(new) == Some(9));
    }
}

#[tokio::test]
async fn a_scan_that_fails_is_not_repeated_for_each_code() {
    let scene = on(Gateway::Douyin);
    scene
        .sandbox
        .on("product.listV2")
        .reply(Reply::error(30001, "no"));
    let results = join_all((0..50).map(|code| scene.shop.set_stock(code.to_string(), 1))).await;
    assert!(results.iter().all(Result::is_err) && scene.calls(SCANS) == 1);
}

#[tokio::test]
async fn a_code_that_has_left_its_sku_since_the_scan_does_not_change_that_sku() {
    let scene = on(Gateway::Douyin);
    let sku = scene.held.add_product("龙井", [("TEA", 40)])[0];
    scene.shop.set_stock("TEA", 30).await.unwrap();
    scene
        .sandbox
        .on("sku.list")
        .reply(Reply::payload(json!([{"id": sku, "code": "OTHER"}])));
    scene.shop.set_stock("TEA", 1).await.unwrap_err();
    assert_eq!(scene.held.stock(sku), Some(30));
}

#[tokio::test]
async fn stock_by_warehouse_is_set_in_the_only_one_and_is_never_guessed() {
    let scene = on(Gateway::Douyin);
    scene.sandbox.on("product.listV2").reply(Reply::payload(
        json!({"total": 1, "data": [{"product_id": 5}]}),
    ));
    scene
        .sandbox
        .on("sku.syncStock")
        .reply(Reply::payload("{}"));
    scene.sandbox.on("sku.list").reply(Reply::payload(json!([
        {"id": 1, "code": "ONE", "sku_type": 1, "stock_num": 0, "stock_map": {"W1": 40}},
        {"id": 2, "code": "TWO", "sku_type": 1, "stock_num": 0, "stock_map": {"W1": 1, "W2": 2}},
    ])));
    assert_eq!(
        scene.shop.set_stock("ONE", 3).await.unwrap()[0].previous,
        Some(40)
    );
    assert_eq!(
        scene.sandbox.received().last().unwrap().params()["out_warehouse_id"],
        "W1"
    );
    let error = scene.shop.set_stock("TWO", 3).await.unwrap_err();
    assert_eq!(
        (error.error().kind(), scene.calls(&["sku.syncStock"])),
        (ErrorKind::Unsupported, 1)
    );
}

#[tokio::test]
async fn a_taobao_item_without_skus_goes_by_its_own_code() {
    let scene = on(Gateway::Top);
    scene
        .sandbox
        .on("taobao.item.quantity.update")
        .reply(Reply::payload(json!({"item": {"num_iid": 1}})));
    scene
        .sandbox
        .on("taobao.items.custom.get")
        .reply(Reply::payload(json!({"items": [
            {"num_iid": 1, "outer_id": "POT", "num": 4},
            {"num_iid": 2, "outer_id": "POT", "skus": [{"sku_id": 3, "outer_id": "POT-RED"}]},
        ]})));
    let updated = scene.shop.set_stock("POT", 9).await.unwrap();
    assert_eq!(
        (updated.len(), updated[0].product_id.as_deref()),
        (1, Some("1"))
    );
    assert_eq!(
        *scene.sandbox.received().last().unwrap().params(),
        json!({"num_iid": "1", "quantity": "9"})
    );
}
