//! The platforms' limits are met before anything is sent.

use kaifang::{Error, ErrorKind, Request, Timestamp};
use kaifang_apis::{kuaishou, top, ymatou};

use crate::offline::Offline;

fn sign<R: Request<Platform: Offline>>(request: &R) -> Result<(), Error> {
    R::Platform::shop()
        .sign(request, Timestamp::now())
        .map(drop)
}

#[track_caller]
fn assert_at_most<R: Request<Platform: Offline>>(name: &str, most: u32, with: impl Fn(u32) -> R) {
    sign(&with(most)).unwrap();
    let error = sign(&with(most + 1)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidRequest);
    assert!(error.to_string().contains(name), "{error}");
}

fn ids(count: u32) -> std::ops::Range<u64> {
    0..count.into()
}

#[test]
fn top_requests_stop_at_their_limits() {
    use top::{item, message, refund, trade};
    let now = Timestamp::now();
    let changed = trade::TradesSoldIncrementGet::new(["tid"], now, now);
    assert_at_most("page_size", 100, |n| changed.clone().page_size(n));
    assert_at_most("page_size", 100, |n| {
        refund::RefundsReceiveGet::new(["tid"]).page_size(n)
    });
    assert_at_most("page_size", 200, |n| {
        item::ItemsOnsaleGet::new(["num"]).page_size(n)
    });
    assert_at_most("page_no", 101, |n| {
        item::ItemsInventoryGet::new(["num"]).page_no(n)
    });
    assert_at_most("num_iids", 40, |n| {
        item::ItemSkusGet::new(["sku_id"], ids(n))
    });
    assert_at_most("quantity", 200, |n| {
        message::TmcMessagesConsume::new().quantity(n)
    });
    assert_at_most("s_message_ids", 200, |n| {
        message::TmcMessagesConfirm::new(ids(n))
    });
}

#[test]
fn kuaishou_requests_stop_at_their_limits() {
    use kuaishou::order::{self, Encrypted, OrderViewStatus};
    let now = Timestamp::now();
    assert_at_most("pageSize", 50, |n| {
        order::OrderCursorList::new(OrderViewStatus::All, n, now, now, "")
    });
    assert_at_most("batchDecryptList", 100, |n| {
        order::OrderDecryptBatch::new(ids(n).map(|oid| Encrypted::new(oid, "a")))
    });
    assert_at_most("note", 200, |n| {
        order::SellerOrderNoteAdd::new(1).note("注".repeat(n as usize))
    });
    assert_at_most("limit", 20, |n| {
        kuaishou::comment::CommentListGet::new(0, n)
    });
}

#[test]
fn ymatou_requests_stop_at_their_limits() {
    use ymatou::product::ProductsListGet;
    assert_at_most("page_rows", 100, |n| ProductsListGet::new(1, n));
    assert_at_most("productid_list", 100, |n| {
        ProductsListGet::new(1, 1).productid_list(ids(n).map(|id| id.to_string()))
    });
}

#[test]
fn a_ymatou_price_with_a_fraction_of_a_fen_is_refused() {
    use ymatou::sku::{SkuPrice, SkuPriceUpdate};
    let update = |price: &str, vip: &str| {
        let mut row = SkuPrice::new("a", price.parse().unwrap());
        row.product_vip_price = Some(vip.parse().unwrap());
        sign(&SkuPriceUpdate::new([row]))
    };
    update("19.99", "17").unwrap();
    for error in [update("16.9915", "17"), update("19.99", "16.9915")] {
        let error = error.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidRequest);
        assert!(error.message().contains("16.9915"), "{error}");
    }
}
