//! The marketplaces, and what each is expected to do.

use std::time::Duration;

use kaifang::{Client, Douyin, Fen, Jd, Kuaishou, Pinduoduo, Timestamp, Top, Ymatou};
use kaifang_apis::shop::marketplace::Split;
use kaifang_apis::shop::{Marketplace, Order, Sender, Shop};
use kaifang_sandbox::{Gateway, NamedShop, NewOrder, Sandbox, credentials as key};

pub struct Platform {
    pub name: &'static str,
    pub gateway: Gateway,
    /// The shop at this address that has this token.
    pub open: fn(&str, String) -> Shop,
    pub split: Split,
    /// Whether a line can be refunded while the others go on.
    pub refunds_by_line: bool,
    pub lists_refunds: bool,
    pub marks_gifts: bool,
    /// What it is sent for 顺丰 in a shipment.
    pub sf: &'static str,
    /// The methods that read one order, that ship, and that change stock.
    pub read: &'static str,
    pub ship: &'static [&'static str],
    pub set_stock: &'static str,
    /// The method that takes a waybill, and what becomes of a lost answer to it.
    pub waybill: Option<(&'static str, Lost)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Lost {
    AskedAgain,
    LookedUp,
    Unknown,
}

pub const ALL: &[Platform] = &[
    Platform {
        name: "top",
        gateway: Gateway::Top,
        open: |url, token| shop(Top::new(key::TOP_KEY, key::TOP_SECRET), url, token),
        split: Split::ByLine,
        refunds_by_line: true,
        lists_refunds: true,
        marks_gifts: true,
        sf: "SF",
        read: "taobao.trade.fullinfo.get",
        ship: &["alibaba.ascp.logistics.offline.send"],
        set_stock: "taobao.item.quantity.update",
        waybill: Some(("cainiao.waybill.ii.get", Lost::LookedUp)),
    },
    Platform {
        name: "douyin",
        gateway: Gateway::Douyin,
        open: |url, token| shop(Douyin::new(key::DOUYIN_KEY, key::DOUYIN_SECRET), url, token),
        split: Split::ByUnit,
        refunds_by_line: true,
        lists_refunds: true,
        marks_gifts: true,
        sf: "shunfeng",
        read: "order.orderDetail",
        ship: &["order.logisticsAdd", "order.logisticsAddMultiPack"],
        set_stock: "sku.syncStock",
        waybill: Some(("logistics.newCreateOrder", Lost::AskedAgain)),
    },
    Platform {
        name: "pinduoduo",
        gateway: Gateway::Pinduoduo,
        open: |url, token| {
            shop(
                Pinduoduo::new(key::PINDUODUO_KEY, key::PINDUODUO_SECRET),
                url,
                token,
            )
        },
        split: Split::Never,
        refunds_by_line: false,
        lists_refunds: true,
        marks_gifts: true,
        sf: "44",
        read: "pdd.order.information.get",
        ship: &["pdd.logistics.online.send"],
        set_stock: "pdd.goods.quantity.update",
        waybill: Some(("pdd.waybill.get", Lost::Unknown)),
    },
    Platform {
        name: "jd",
        gateway: Gateway::Jd,
        open: |url, token| shop(Jd::new(key::JD_KEY, key::JD_SECRET), url, token),
        split: Split::Never,
        refunds_by_line: false,
        lists_refunds: true,
        marks_gifts: false,
        sf: "467",
        read: "jingdong.pop.order.get",
        ship: &["jingdong.pop.order.shipment"],
        set_stock: "jingdong.ware.stock.sku.set",
        waybill: None,
    },
    Platform {
        name: "kuaishou",
        gateway: Gateway::Kuaishou,
        open: |url, token| {
            shop(
                Kuaishou::new(key::KUAISHOU_KEY, key::KUAISHOU_SECRET),
                url,
                token,
            )
        },
        split: Split::ByUnit,
        refunds_by_line: false,
        lists_refunds: true,
        marks_gifts: true,
        sf: "4",
        read: "open.order.detail",
        ship: &[
            "open.seller.order.goods.deliver",
            "open.order.goods.split.deliver",
        ],
        set_stock: "open.item.sku.stock.update",
        waybill: Some(("open.express.ebill.get", Lost::AskedAgain)),
    },
    Platform {
        name: "wechat",
        gateway: Gateway::Wechat,
        open: |url, token| shop(kaifang_tests::clients::wechat(), url, token),
        split: Split::ByUnit,
        refunds_by_line: true,
        lists_refunds: true,
        marks_gifts: true,
        sf: "SF",
        read: "/channels/ec/order/get",
        ship: &["/channels/ec/order/delivery/send"],
        set_stock: "/channels/ec/product/stock/update",
        waybill: None,
    },
    Platform {
        name: "ymatou",
        gateway: Gateway::Ymatou,
        open: |url, token| shop(Ymatou::new(key::YMATOU_KEY, key::YMATOU_SECRET), url, token),
        split: Split::Never,
        refunds_by_line: true,
        lists_refunds: false,
        marks_gifts: false,
        sf: "Y125",
        read: "ymatou.order.detail.get",
        ship: &["ymatou.order.deliver"],
        set_stock: "ymatou.sku.stock.update",
        waybill: None,
    },
];

fn shop<P: Marketplace>(app: P, url: &str, token: String) -> Shop {
    let pause = Duration::from_millis(1);
    let app = Client::builder(app).base_url(url).backoff(pause, pause);
    Shop::new(app.build().unwrap().with_token(token)).named("tea")
}

/// One platform's shop, from both sides.
pub struct Scene {
    pub platform: &'static Platform,
    pub sandbox: Sandbox,
    pub held: NamedShop,
    pub shop: Shop,
}

/// A new sandbox for each platform. It prints the platform's name, for a test that fails.
pub fn each() -> impl Iterator<Item = Scene> {
    ALL.iter().map(Scene::new)
}

pub fn on(gateway: Gateway) -> Scene {
    Scene::new(
        ALL.iter()
            .find(|platform| platform.gateway == gateway)
            .unwrap(),
    )
}

impl Scene {
    pub fn new(platform: &'static Platform) -> Self {
        println!("on {}", platform.name);
        let sandbox = Sandbox::start_blocking().unwrap();
        let held = sandbox.shop(platform.gateway, "tea");
        let shop = (platform.open)(sandbox.url(), held.token());
        Self {
            platform,
            sandbox,
            held,
            shop,
        }
    }

    /// The same shop as another process would see it.
    pub fn reopened(&self) -> Shop {
        (self.platform.open)(self.sandbox.url(), self.held.token())
    }

    /// Places the usual order, and gives its id on both sides.
    pub fn place(&self) -> (u64, String) {
        let id = self.held.orders().place(tea());
        (id, id.to_string())
    }

    pub async fn order(&self, id: u64) -> Order {
        self.shop.order(id.to_string()).await.unwrap()
    }

    /// The tracking numbers that the gateway has for an order.
    pub fn numbers(&self, id: u64) -> Vec<String> {
        let order = self.held.orders().get(id).unwrap();
        order
            .parcels()
            .iter()
            .map(|parcel| parcel.tracking_number().to_owned())
            .collect()
    }

    pub fn calls(&self, methods: &[&str]) -> usize {
        self.sandbox
            .received()
            .iter()
            .filter(|call| methods.contains(&call.method()))
            .count()
    }
}

/// Three teas at ¥19.90 and a gift, with ¥8 postage and ¥5 off: ¥62.70.
pub fn tea() -> NewOrder {
    let order = NewOrder::at(minutes_ago(30)).line("TEA", 3, Fen(1_990));
    order.gift("CUP", 1).postage(Fen(800)).discount(Fen(500))
}

pub fn minutes_ago(minutes: u64) -> Timestamp {
    Timestamp::now()
        .checked_sub(Duration::from_secs(minutes * 60))
        .unwrap()
}

pub fn sender() -> Sender {
    Sender::new("茶叶店", "13900000000")
}
