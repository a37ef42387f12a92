//! Building and signing a request, from the caller's values to something that can be sent.

use std::collections::BTreeMap;
use std::hint::black_box;

use kaifang::top::SignMethod;
use kaifang::{
    Client, Kuaishou, Platform, SignedRequest, Timestamp, Top, Ymatou, Zhangzhongyun, open_api,
};
use reqwest::Url;
use serde::Serialize;

use crate::by_hand::{self, KEY, Params, SECRET, TOKEN};
use crate::measure::{Goal, Report};

pub const FIELDS: &str = "num_iid,title,nick,price,num";
const STATUS: &str = "WAIT_SELLER_SEND_GOODS";
const NICK: &str = "开放茶铺";
const ID: u64 = 7_104_300_007_405_429_232;

/// The guide's example: nine parameters, with TOP's own seven.
#[open_api(platform = "top", method = "taobao.item.seller.get", idempotent)]
pub struct ItemSellerGet<'a> {
    fields: &'a str,
    num_iid: u64,
}

pub fn item_params() -> Params {
    Params::from([
        ("fields", FIELDS.into()),
        ("num_iid", black_box(11_223_344_u64).to_string()),
    ])
}

/// The same nine business parameters for each platform.
macro_rules! declare {
    ($($name:ident: $platform:tt $method:tt,)*) => {$(
        #[open_api(platform = $platform, method = $method, idempotent)]
        struct $name<'a> {
            fields: &'a str,
            status: &'a str,
            nick: &'a str,
            shop_id: u64,
            start_time: Timestamp,
            end_time: Timestamp,
            page_no: u32,
            page_size: u32,
            has_next: bool,
        }

        impl $name<'_> {
            fn at(time: Timestamp) -> Self {
                black_box(Self::new(FIELDS, STATUS, NICK, ID, time, time, 3, 100, true))
            }
        }
    )*};
}

declare! {
    TopList: "top" "taobao.order.list",
    KuaishouList: "kuaishou" "open.order.list",
    ZhangzhongyunList: "zhangzhongyun" "/order/list",
    YmatouList: "ymatou" "ymatou.order.list",
}

fn flat(time: jiff::Timestamp, spell: fn(jiff::Timestamp) -> String) -> Params {
    Params::from([
        ("fields", FIELDS.into()),
        ("status", STATUS.into()),
        ("nick", NICK.into()),
        ("shop_id", black_box(ID).to_string()),
        ("start_time", spell(time)),
        ("end_time", spell(time)),
        ("page_no", black_box(3_u32).to_string()),
        ("page_size", black_box(100_u32).to_string()),
        ("has_next", black_box(true).to_string()),
    ])
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Json<'a, Time> {
    fields: &'a str,
    status: &'a str,
    nick: &'a str,
    shop_id: u64,
    start_time: Time,
    end_time: Time,
    page_no: u32,
    page_size: u32,
    has_next: bool,
}

fn json<Time>(time: jiff::Timestamp, spell: fn(jiff::Timestamp) -> Time) -> Json<'static, Time> {
    let (start_time, end_time) = (spell(time), spell(time));
    black_box(Json {
        fields: FIELDS,
        status: STATUS,
        nick: NICK,
        shop_id: ID,
        start_time,
        end_time,
        page_no: 3,
        page_size: 100,
        has_next: true,
    })
}

fn client<P: Platform>(platform: P) -> Client<P> {
    Client::builder(platform)
        .base_url("https://gateway.example.com")
        .build()
        .unwrap()
        .with_token(TOKEN)
}

pub fn compare(report: &Report) {
    let time: Timestamp = "2026-11-20 09:30:00".parse().unwrap();
    let now = || jiff::Timestamp::from(black_box(time));
    let compare = |name: &str,
                   path: &str,
                   ours: &dyn Fn() -> SignedRequest,
                   by_hand: &dyn Fn(Url) -> reqwest::Request| {
        let address = format!("https://gateway.example.com{path}");
        // As reqwest's `get(address)` does.
        let url = || Url::parse(black_box(&address)).unwrap();
        // Both sides must make the same request, signature and all, apart from Ymatou's random nonce.
        let query = |url: &str| {
            Url::parse(url)
                .unwrap()
                .query_pairs()
                .into_owned()
                .collect::<BTreeMap<_, _>>()
        };
        assert_eq!(
            query(&ours().uri().to_string()),
            query(by_hand(url()).url().as_str())
        );
        report.compare(
            &format!("sign: {name}"),
            Goal::Cost,
            5_000,
            |times| (0..times).for_each(|_| drop(black_box(ours()))),
            |times| (0..times).for_each(|_| drop(black_box(by_hand(url())))),
        );
    };

    let (top, md5) = (
        client(Top::new(KEY, SECRET)),
        client(Top::new(KEY, SECRET).sign_method(SignMethod::Md5)),
    );
    compare(
        "TOP's own example, md5",
        "/router/rest",
        &|| {
            black_box(ItemSellerGet::new(FIELDS, 11_223_344))
                .sign(&md5, time)
                .unwrap()
        },
        &|url| by_hand::top(url, "taobao.item.seller.get", item_params(), "md5", now()),
    );
    compare(
        "TOP, hmac-sha256",
        "/router/rest",
        &|| TopList::at(time).sign(&top, time).unwrap(),
        &|url| {
            by_hand::top(
                url,
                "taobao.order.list",
                flat(now(), by_hand::local),
                "hmac-sha256",
                now(),
            )
        },
    );

    let kuaishou = client(Kuaishou::new(KEY, SECRET));
    compare(
        "Kuaishou, HMAC_SHA256",
        "/open/order/list",
        &|| KuaishouList::at(time).sign(&kuaishou, time).unwrap(),
        &|url| {
            by_hand::kuaishou(
                url,
                "open.order.list",
                &json(now(), jiff::Timestamp::as_millisecond),
                now(),
            )
        },
    );

    let zhangzhongyun = client(Zhangzhongyun::new(KEY, SECRET));
    compare(
        "Zhangzhongyun, MD5",
        "/order/list",
        &|| {
            ZhangzhongyunList::at(time)
                .sign(&zhangzhongyun, time)
                .unwrap()
        },
        &|url| by_hand::zhangzhongyun(url, flat(now(), by_hand::iso)),
    );

    let ymatou = client(Ymatou::new(KEY, SECRET));
    compare(
        "Ymatou, MD5",
        "/api/v1",
        &|| YmatouList::at(time).sign(&ymatou, time).unwrap(),
        &|url| {
            by_hand::ymatou(
                url,
                "ymatou.order.list",
                &json(now(), by_hand::local),
                now(),
            )
        },
    );
}
