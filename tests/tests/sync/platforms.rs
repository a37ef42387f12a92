//! Who takes part. A platform joins with an `impl Shop`, and a line in each of the two lists.

use kaifang::{Douyin, Jd, Kuaishou, Pinduoduo, Top, Ymatou, Zhangzhongyun};
use kaifang_sandbox::{Gateway, credentials};

use crate::lists::{NewOrders, NewRefunds, OrderChanges, RefundChanges};
use crate::shop::Shop;

impl Shop for Top {
    const GATEWAY: Gateway = Gateway::Top;
    const IS_LISTED_BY_CHANGE: bool = true;

    fn app() -> (Self, &'static str) {
        (
            Self::new(credentials::TOP_KEY, credentials::TOP_SECRET),
            credentials::TOP_TOKEN,
        )
    }
}

impl Shop for Kuaishou {
    const GATEWAY: Gateway = Gateway::Kuaishou;
    const TICK: i64 = 1;
    const IS_LISTED_BY_CHANGE: bool = true;

    fn app() -> (Self, &'static str) {
        let app = Self::new(credentials::KUAISHOU_KEY, credentials::KUAISHOU_SECRET);
        (app, credentials::KUAISHOU_TOKEN)
    }
}

impl Shop for Ymatou {
    const GATEWAY: Gateway = Gateway::Ymatou;

    fn app() -> (Self, &'static str) {
        (
            Self::new(credentials::YMATOU_KEY, credentials::YMATOU_SECRET),
            credentials::YMATOU_TOKEN,
        )
    }
}

impl Shop for Zhangzhongyun {
    const GATEWAY: Gateway = Gateway::Zhangzhongyun;

    fn app() -> (Self, &'static str) {
        (
            Self::new(
                credentials::ZHANGZHONGYUN_KEY,
                credentials::ZHANGZHONGYUN_SECRET,
            ),
            "unused",
        )
    }
}

impl Shop for Douyin {
    const GATEWAY: Gateway = Gateway::Douyin;
    const IS_LISTED_BY_CHANGE: bool = true;

    fn app() -> (Self, &'static str) {
        let app = Self::new(credentials::DOUYIN_KEY, credentials::DOUYIN_SECRET);
        (app, credentials::DOUYIN_TOKEN)
    }
}

impl Shop for Jd {
    const GATEWAY: Gateway = Gateway::Jd;
    const IS_LISTED_BY_CHANGE: bool = true;

    fn app() -> (Self, &'static str) {
        let app = Self::new(credentials::JD_KEY, credentials::JD_SECRET);
        (app, credentials::JD_TOKEN)
    }
}

impl Shop for Pinduoduo {
    const GATEWAY: Gateway = Gateway::Pinduoduo;
    const IS_LISTED_BY_CHANGE: bool = true;

    fn app() -> (Self, &'static str) {
        let app = Self::new(credentials::PINDUODUO_KEY, credentials::PINDUODUO_SECRET);
        (app, credentials::PINDUODUO_TOKEN)
    }
}

impl Shop for kaifang::Wechat {
    const GATEWAY: Gateway = Gateway::Wechat;
    const IS_LISTED_BY_CHANGE: bool = true;

    fn app() -> (Self, &'static str) {
        (kaifang_tests::clients::wechat(), credentials::WECHAT_TOKEN)
    }
}

/// Runs an `async fn name<P: Shop>()` on each platform.
macro_rules! on_each_platform {
    ($test:ident) => {{
        $test::<kaifang::Top>().await;
        $test::<kaifang::Kuaishou>().await;
        $test::<kaifang::Wechat>().await;
        $test::<kaifang::Ymatou>().await;
        $test::<kaifang::Zhangzhongyun>().await;
        $test::<kaifang::Douyin>().await;
        $test::<kaifang::Jd>().await;
        $test::<kaifang::Pinduoduo>().await;
    }};
}
pub(crate) use on_each_platform;

/// Tests each list on a busy shop. Two lists have tests of their own, which ask more.
macro_rules! busy_shops {
    ($($test:ident: $list:ty,)*) => {$(
        #[tokio::test]
        async fn $test() {
            crate::busy_shop::misses_nothing::<$list>().await;
        }
    )*};
}

busy_shops! {
    a_busy_shop_on_top_misses_no_new_order: NewOrders<Top>,
    a_busy_shop_on_top_misses_no_refund: RefundChanges<Top>,
    a_busy_shop_on_kuaishou_misses_no_order: OrderChanges<Kuaishou>,
    a_busy_shop_on_kuaishou_misses_no_new_order: NewOrders<Kuaishou>,
    a_busy_shop_on_kuaishou_misses_no_refund: RefundChanges<Kuaishou>,
    a_busy_shop_on_kuaishou_misses_no_new_refund: NewRefunds<Kuaishou>,
    a_busy_shop_on_ymatou_misses_no_order: NewOrders<Ymatou>,
    a_busy_shop_on_douyin_misses_no_order: OrderChanges<Douyin>,
    a_busy_shop_on_douyin_misses_no_new_order: NewOrders<Douyin>,
    a_busy_shop_on_douyin_misses_no_refund: RefundChanges<Douyin>,
    a_busy_shop_on_jd_misses_no_order: OrderChanges<Jd>,
    a_busy_shop_on_jd_misses_no_new_order: NewOrders<Jd>,
    a_busy_shop_on_jd_misses_no_refund: RefundChanges<Jd>,
    a_busy_shop_on_pinduoduo_misses_no_order: OrderChanges<Pinduoduo>,
    a_busy_shop_on_pinduoduo_misses_no_new_order: NewOrders<Pinduoduo>,
    a_busy_shop_on_pinduoduo_misses_no_refund: RefundChanges<Pinduoduo>,
}
