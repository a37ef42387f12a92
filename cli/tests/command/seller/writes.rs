//! `kaifang ship` and `kaifang stock`.

use kaifang::Fen;
use kaifang_sandbox::{Fault, NewOrder, OrderStatus};
use serde_json::json;

use super::{MARKETPLACES, Seller, Stored, hours_ago};
use crate::process::Ended;

impl Seller {
    fn ship(&self, stored: &Stored, order: u64, rest: &str) -> Ended {
        let Stored { platform, id, .. } = stored;
        // The id has the tab that ends it in a CSV.
        let number = match *platform {
            "pinduoduo" => self.order_id(stored, order),
            _ => order.to_string(),
        };
        self.run(&format!(
            "ship {platform} {number}\t --shop {id} --carrier {rest}"
        ))
    }

    /// The id by which the platform knows the newest order.
    fn order_id(&self, Stored { platform, id, .. }: &Stored, order: u64) -> String {
        let line = format!("orders {platform} --shop {id} --columns common --from 4h --by created");
        let lines = self.run(&line).succeeded().stdout;
        let rows = lines
            .lines()
            .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
        let mut ids = rows.map(|row| row["id"].as_str().unwrap().to_owned());
        let ending = &order.to_string()[14..];
        ids.find(|id| id.ends_with(ending)).unwrap()
    }
}

#[test]
fn a_parcel_is_shipped_once_and_another_number_is_a_conflict() {
    let seller = Seller::new();
    for stored in seller.login_everywhere() {
        let order = stored.shop.orders().add(hours_ago(3));
        for shipped in ["now", "already"] {
            let ended = seller.ship(&stored, order, "顺丰 --number SF1234567890123");
            assert_eq!(ended.succeeded().json()["shipped"], shipped);
        }
        let other = seller.ship(&stored, order, "SF --number SF0000000000001");
        other.failed(1, "has already shipped, under SF1234567890123");
        assert_eq!(stored.shop.orders().get(order).unwrap().parcels().len(), 1);
    }
}

#[test]
fn a_held_order_says_why_and_stays_unshipped() {
    let seller = Seller::new();
    for stored in seller.login_everywhere() {
        let orders = stored.shop.orders();
        let [refunded, closed] = [3, 2].map(|hours| orders.add(hours_ago(hours)));
        stored.shop.refunds().add(refunded, hours_ago(1));
        orders.set_status(closed, OrderStatus::Closed, hours_ago(1));
        let parcel = "zto --number 78123456789012";
        seller
            .ship(&stored, refunded, parcel)
            .failed(1, "a refund is open on it; --despite refund");
        seller.ship(&stored, closed, parcel).failed(1, "is held");
        assert!(orders.all().iter().all(|order| order.parcels().is_empty()));
    }
}

#[test]
fn a_parcel_may_hold_some_lines_and_a_hold_can_be_overridden() {
    let seller = Seller::new();
    let stored = seller.login(MARKETPLACES[2], "tea");
    let new = NewOrder::at(hours_ago(3)).line("A", 3, Fen(100));
    let orders = stored.shop.orders();
    let order = orders.place(new.line("B", 1, Fen(100)));
    let line = orders.get(order).unwrap().lines()[0].id();
    let part = format!("SF --number SF1234567890123 --line {line}＝２");
    seller.ship(&stored, order, &part).succeeded();
    assert_eq!(orders.get(order).unwrap().parcels()[0].units_of(line), 2);

    let held = orders.add(hours_ago(2));
    stored.shop.refunds().add(held, hours_ago(1));
    seller
        .ship(
            &stored,
            held,
            "SF --number SF1234567890124 --despite refund",
        )
        .succeeded();
    assert_eq!(
        orders.get(held).unwrap().tracking_number(),
        Some("SF1234567890124")
    );
}

#[test]
fn a_shipment_whose_answer_is_lost_says_how_to_find_out() {
    let seller = Seller::new();
    let stored = seller.login(MARKETPLACES[1], "tea");
    let order = stored.shop.orders().add(hours_ago(3));
    let shipping = seller.sandbox.on("open.seller.order.goods.deliver");
    shipping.once().fault(Fault::DropBefore);
    let ship = || seller.ship(&stored, order, "SF --number SF1234567890123");
    ship().failed(1, "safe to run the same command again");
    assert_eq!(ship().succeeded().json()["shipped"], "now");
}

#[test]
fn stock_is_set_on_every_sku_with_the_code() {
    let seller = Seller::new();
    for Stored { platform, id, shop } in seller.login_everywhere() {
        let first = shop.add_product("龙井", [("0250", 40), ("0500", 10)]);
        let second = shop.add_product("礼盒", [("0250", 7)]);
        let stock = |rest: &str| seller.run(&format!("stock {platform} {rest} --shop {id}"));
        let set = stock("0250\t ２５").succeeded().json();
        let mut before = [&set[0], &set[1]].map(|sku| sku["previous"].as_u64());
        before.sort_unstable();
        assert_eq!(
            (before, &set[0]["quantity"]),
            ([Some(7), Some(40)], &json!(25))
        );
        let now = [first[0], first[1], second[0]].map(|sku| shop.stock(sku).unwrap());
        assert_eq!(now, [25, 10, 25], "{platform}");
        stock("0251 1").failed(1, "no SKU of the shop has the code");
    }
}

#[test]
fn wrong_usage_sends_nothing() {
    let seller = Seller::new();
    for (line, said) in [
        (
            "ship top 5.20842E+18 --carrier SF --number SF1",
            "rounds an id",
        ),
        (
            "ship top 1 --carrier SF --number 7.81235E+13",
            "rounds an id",
        ),
        ("ship top 1 --carrier 飞鸽传书 --number SF1", "顺丰"),
        (
            "ship top 1 --carrier SF --number SF1 --line 7",
            "= and its units",
        ),
        ("ship top 1 --carrier SF --number SF1", "KAIFANG_TOP_TOKEN"),
        (
            "ship zhangzhongyun 1 --carrier SF --number SF1",
            "not one of the marketplaces",
        ),
        ("stock top A +5", "with no sign"),
        ("stock top A -5", "with no sign"),
        ("stock top 6.90123E+12 5", "rounds an id"),
    ] {
        seller.run(line).failed(2, said);
    }
    assert!(seller.sandbox.received().is_empty());
}
