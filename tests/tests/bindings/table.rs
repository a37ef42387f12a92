//! Every binding, first with its required parameters and then with all the others.

use kaifang::{Decimal, Fen, File, Kuaishou, Timestamp, Top, Ymatou, Zhangzhongyun};

use crate::binding::Binding;

fn file() -> File {
    File::new("a.png", vec![1, 2, 3])
}

fn yuan() -> Decimal {
    "9.90".parse().unwrap()
}

pub fn top() -> Vec<Binding<Top>> {
    [
        top_shop(),
        top_items(),
        top_trades(),
        top_logistics(),
        crate::waybill_table::top(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn top_shop() -> Vec<Binding<Top>> {
    use kaifang_apis::top::{category, message, picture, shop, system};
    vec![
        Binding::fixed(system::TimeGet::new()),
        Binding::fixed(shop::UserSellerGet::new(shop::User::fields())),
        Binding::fixed(shop::ShopSellerGet::new(shop::Shop::fields())),
        Binding::new(category::ItemcatsGet::new(), |r| {
            r.cids([1])
                .parent_cid(0)
                .fields(["cid"])
                .datetime(Timestamp::now())
        }),
        Binding::new(picture::PictureUpload::new(0, file(), "a.png"), |r| {
            r.title("a")
                .client_type(picture::ClientType::Phone)
                .is_https(true)
        }),
        Binding::new(message::TmcUserPermit::new(), |r| r.topics(["a"])),
        Binding::new(message::TmcMessagesConsume::new(), |r| {
            r.group_name("a").quantity(10)
        }),
        Binding::new(message::TmcMessagesConfirm::new([1]), |r| {
            r.f_message_ids([2]).group_name("a")
        }),
    ]
}

fn top_items() -> Vec<Binding<Top>> {
    use kaifang_apis::top::item::{self, AuctionType, Item};
    let now = Timestamp::now();
    vec![
        Binding::fixed(item::ItemSellerGet::new(Item::fields(), 1)),
        Binding::new(item::ItemsOnsaleGet::new(Item::fields()), |r| {
            let r = r.q("a").cid(1).seller_cids([1]).page_no(1).page_size(200);
            let r = r.order_by("num:asc").has_discount(true).has_showcase(true);
            let r = r.is_taobao(true).is_ex(true).is_cspu(true).is_combine(true);
            r.start_modified(now)
                .end_modified(now)
                .auction_type(AuctionType::FixedPrice)
        }),
        Binding::new(item::ItemsInventoryGet::new(Item::fields()), |r| {
            let r = r.q("a").cid(1).seller_cids([1]).page_no(101).page_size(200);
            let r = r.order_by("num:asc").has_discount(true).is_taobao(true);
            let r = r.is_ex(true).banner(item::Banner::SoldOut);
            r.start_modified(now)
                .end_modified(now)
                .auction_type(AuctionType::Auction)
        }),
        Binding::fixed(item::ItemSkusGet::new(item::Sku::fields(), [1, 2])),
        Binding::fixed(item::SkusCustomGet::new(item::Sku::fields(), "a")),
        Binding::fixed(item::ItemsCustomGet::new(Item::fields(), "a")),
        Binding::new(item::ItemQuantityUpdate::new(1, -1), |r| {
            r.sku_id(1).outer_id("a").r#type(item::QuantityUpdate::Add)
        }),
        Binding::new(item::ItemSkuPriceUpdate::new(1, "1:2"), |r| {
            let r = r.price(yuan()).item_price(yuan()).quantity(1);
            r.outer_id("a").lang("zh_CN").ignorewarning("a")
        }),
        Binding::fixed(item::ItemUpdateListing::new(1, 1)),
        Binding::fixed(item::ItemUpdateDelisting::new(1)),
    ]
}

fn top_trades() -> Vec<Binding<Top>> {
    use kaifang_apis::top::refund::{self, Refund, RefundStatus};
    use kaifang_apis::top::trade::{self, Trade, TradeStatus, TradeType};
    let now = Timestamp::now();
    vec![
        Binding::new(trade::TradesSoldGet::new(Trade::fields()), |r| {
            let r = r
                .start_created(now)
                .end_created(now)
                .r#type(TradeType::all());
            let r = r.status(TradeStatus::TradeClosed).ext_type("mark").tag("a");
            let r = r
                .buyer_nick("a")
                .buyer_open_id("a")
                .page_no(1)
                .page_size(100);
            r.rate_status(trade::RateStatus::Both).use_has_next(true)
        }),
        Binding::new(
            trade::TradesSoldIncrementGet::new(Trade::fields(), now, now),
            |r| {
                let r = r.status(TradeStatus::TradeClosed).r#type(TradeType::all());
                let r = r
                    .buyer_nick("a")
                    .buyer_open_uid("a")
                    .ext_type("mark")
                    .tag("a");
                r.page_no(1).page_size(100).use_has_next(true)
            },
        ),
        Binding::new(trade::TradeFullinfoGet::new(Trade::fields(), 1), |r| {
            r.include_oaid(true)
        }),
        Binding::new(trade::TradeMemoUpdate::new(1), |r| {
            r.memo("a").flag(trade::Flag::Red).reset(false)
        }),
        Binding::new(refund::RefundsReceiveGet::new(Refund::fields()), |r| {
            let r = r.status(RefundStatus::Success).r#type(TradeType::all());
            let r = r.start_modified(now).end_modified(now).use_has_next(true);
            let r = r.ouid("a").buyer_open_uid("a").buyer_nick("a");
            r.page_no(1).page_size(100)
        }),
        Binding::fixed(refund::RefundGet::new(Refund::fields(), 1)),
    ]
}

fn top_logistics() -> Vec<Binding<Top>> {
    use kaifang_apis::top::logistics::{self, Company, ConsignStatus, ConsignType};
    let mut goods = logistics::Goods::new(1);
    goods.num = Some(1);
    goods.item_type = Some(logistics::GoodsType::Component);
    goods.comp_item_id = Some("1".into());
    goods.comp_sku_id = Some("1".into());
    let mut package = logistics::Package::new("ZTO", "1");
    package.sub_out_sid = Some("1".into());
    package.goods = Some(vec![goods]);
    vec![
        Binding::new(
            logistics::LogisticsCompaniesGet::new(Company::fields()),
            |r| r.is_recommended(true).order_mode(logistics::OrderMode::All),
        ),
        Binding::new(logistics::AscpLogisticsOfflineSend::new(1), |r| {
            let r = r
                .consign_pkgs([package])
                .consign_type(ConsignType::Itemized);
            let r = r.sub_tid("1").consign_status(ConsignStatus::new(1, true));
            r.sender_id(1).cancel_id(1).feature("a")
        }),
    ]
}

pub fn kuaishou() -> Vec<Binding<Kuaishou>> {
    [
        kuaishou_shop(),
        kuaishou_items(),
        kuaishou_orders(),
        crate::waybill_table::kuaishou(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn kuaishou_shop() -> Vec<Binding<Kuaishou>> {
    use kaifang_apis::kuaishou::service_market::{
        ServiceMarketOrderList, ServiceOrderStatus, ServiceOrderTime,
    };
    use kaifang_apis::kuaishou::{comment, logistics, shop};
    let now = Timestamp::now();
    let sales = ServiceMarketOrderList::new(now, now, ServiceOrderTime::Paid, 100, 1);
    vec![
        Binding::fixed(shop::UserInfoGet::new()),
        Binding::fixed(shop::UserSellerGet::new()),
        Binding::fixed(shop::ShopInfoGet::new()),
        Binding::fixed(logistics::AddressSellerList::new(
            logistics::AddressType::Return,
        )),
        Binding::fixed(logistics::LogisticsExpressTemplateList::new(0, 10, false)),
        Binding::new(comment::CommentListGet::new(0, 20), |r| {
            let r = r.out_order_no("1").out_item_id(1).item_title("a");
            let r = r.service_score([5]).quality_score([5]).logistics_score([5]);
            let r = r.create_time_from(now).create_time_to(now);
            let r = r
                .classify_type(comment::CommentView::All)
                .root_comment_tag([1]);
            r.complain_status(comment::ComplaintStatus::Any)
        }),
        Binding::new(sales, |r| {
            r.status(ServiceOrderStatus::Paid).buyer_open_id("a")
        }),
    ]
}

fn kuaishou_items() -> Vec<Binding<Kuaishou>> {
    use kaifang_apis::kuaishou::item::{self, ImageUse, ShelfStatus, StockChange};
    vec![
        Binding::fixed(item::ItemCategory::new()),
        Binding::fixed(item::ItemGet::new(1)),
        Binding::new(item::ItemListGet::new(), |r| {
            let r = r.kwai_item_id(1).rel_item_id(1).item_status(1);
            let r = r.item_type(item::ItemType::Regular).page_number(1);
            r.on_offline_status(ShelfStatus::On).page_size(100)
        }),
        Binding::new(item::ItemSkuListGet::new(1), |r| {
            r.rel_sku_id(1).sku_status(1)
        }),
        Binding::fixed(item::ItemSkuStockUpdate::new(
            1,
            1,
            1,
            StockChange::Increase,
        )),
        Binding::fixed(item::ItemSkuPriceUpdate::new(1, 1, Fen(990))),
        Binding::fixed(item::ItemShelfStatusUpdate::new(1, ShelfStatus::Off)),
        Binding::fixed(item::ItemImageUpload::new("a.png", file(), ImageUse::Main)),
    ]
}

fn kuaishou_orders() -> Vec<Binding<Kuaishou>> {
    use kaifang_apis::kuaishou::order::{self, Encrypted, OrderViewStatus, QueryType, Sort};
    use kaifang_apis::kuaishou::refund::{self, NegotiateStatus, RefundStatus, RefundView};
    let now = Timestamp::now();
    let orders = order::OrderCursorList::new(OrderViewStatus::All, 50, now, now, "");
    let refunds = refund::SellerOrderRefundPcursorList::new(now, now, RefundView::All, 100, 1, "");
    vec![
        Binding::new(orders, |r| {
            r.sort(Sort::Ascending)
                .query_type(QueryType::Updated)
                .cps_type(order::CpsType::All)
        }),
        Binding::fixed(order::OrderDetail::new(1)),
        Binding::fixed(order::OrderDecryptBatch::new([Encrypted::new(1, "a")])),
        Binding::new(order::SellerOrderGoodsDeliver::new(1, 4, "1"), |r| {
            r.return_address_id(1).quality_param("a")
        }),
        Binding::fixed(order::OrderGoodsSplitDeliver::new(
            1,
            [order::Package::new(4, "1", [order::PackedUnits::new(1, 1)])],
        )),
        Binding::fixed(order::SellerOrderFeeDetail::new(1)),
        Binding::new(order::SellerOrderNoteAdd::new(1), |r| {
            r.note("a").flag(order::Flag::Red).staff_id(1)
        }),
        Binding::new(refunds, |r| {
            let r = r.sort(Sort::Ascending).query_type(QueryType::Updated);
            let r = r.negotiate_status(NegotiateStatus::Pending);
            r.status(RefundStatus::Refunded)
                .option(refund::ListOption::new(true))
        }),
        Binding::fixed(refund::SellerOrderRefundDetail::new(1)),
        Binding::new(refund::SellerOrderRefundApprove::new(1, Fen(990)), |r| {
            let r = r.status(RefundStatus::RefundRequested).desc("a");
            r.negotiate_status(NegotiateStatus::Pending)
                .refund_handing_way(refund::HandlingWay::RefundOnly)
        }),
    ]
}

pub fn zhangzhongyun() -> Vec<Binding<Zhangzhongyun>> {
    use kaifang_apis::zhangzhongyun::{channel, order};
    let now = Timestamp::now();
    vec![
        Binding::new(channel::MpAccessToken::new(), |r| r.channel_id(1)),
        Binding::new(channel::ChannelsList::new(), |r| r.page(1).per_page(100)),
        Binding::new(order::OrdersList::new(), |r| {
            let r = r.page(1).per_page(100).channel_id(1).created_at_eq(now);
            let r = r.created_at_gte(now).created_at_gt(now);
            let r = r.created_at_lte(now).created_at_lt(now);
            r.status([order::OrderStatus::Paid])
                .order_by(order::OrderBy::OldestFirst)
        }),
    ]
}

pub fn ymatou() -> Vec<Binding<Ymatou>> {
    use kaifang_apis::ymatou::order::{self, DateType, OrderStatus, SortType};
    use kaifang_apis::ymatou::{logistics, product, sku};
    let now = Timestamp::now();
    let orders = order::OrderListGet::new(DateType::Placed, SortType::Ascending, now, now, 1, 100);
    let mut price = sku::SkuPrice::new("a", yuan());
    price.product_vip_price = Some(yuan());
    price.product_newuser_price = Some(yuan());
    let mut delivery = order::Delivery::new(1, "Y073", "1");
    delivery.is_domestic_delivery = Some(false);
    vec![
        Binding::fixed(sku::SkuStockUpdate::new([sku::SkuStock::new("a", 0)])),
        Binding::fixed(sku::SkuPriceUpdate::new([price])),
        Binding::new(orders, |r| {
            r.order_status([OrderStatus::Paid].into_iter().collect())
                .needs_delivery_info(true)
        }),
        Binding::new(order::OrderDetailGet::new(1), |r| {
            r.needs_delivery_info(true)
        }),
        Binding::fixed(order::OrderAccept::new([1])),
        Binding::fixed(order::OrderDeliver::new([delivery])),
        Binding::fixed(logistics::LogisticsCompaniesGet::new()),
        Binding::new(product::ProductsListGet::new(1, 100), |r| {
            r.productid_list(["a"])
        }),
        Binding::fixed(product::ProductDetailGet::new("a")),
    ]
}
