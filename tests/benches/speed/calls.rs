//! Whole calls over loopback, with the client at its defaults.

use std::hint::black_box;

use kaifang::{Call, Client, Top};
use reqwest::{Request, Url};
use tokio::runtime::{Builder, Runtime};

use crate::by_hand::{self, KEY, SECRET, TOKEN};
use crate::measure::{Goal, Report};
use crate::replies::{self, Envelope, PlainPage, StrictPage};
use crate::server::Server;
use crate::signing::{FIELDS, ItemSellerGet, item_params};

const IN_FLIGHT: u32 = 256;

/// The ways of fetching one of the server's replies.
#[derive(Clone)]
struct Ways {
    shop: Client<Top>,
    http: reqwest::Client,
    url: Url,
    signed: Url,
}

impl Ways {
    fn to(server: &Server, reply: &str) -> Self {
        let app = Client::builder(Top::new(KEY, SECRET))
            .base_url(server.url(reply))
            .build()
            .unwrap();
        let url = Url::parse(&(server.url(reply) + "/router/rest")).unwrap();
        Self {
            shop: app.with_token(TOKEN),
            http: reqwest::Client::builder().no_proxy().build().unwrap(),
            signed: sign(&url).url().clone(),
            url,
        }
    }

    fn kaifang(&self) -> Call<PlainPage> {
        self.shop.call_as(&ItemSellerGet::new(FIELDS, 11_223_344))
    }

    /// Signs nothing and parses nothing.
    async fn bare(&self) -> axum::body::Bytes {
        self.http
            .get(self.signed.clone())
            .send()
            .await
            .unwrap()
            .bytes()
            .await
            .unwrap()
    }

    async fn by_hand(&self, parse: fn(&[u8]) -> StrictPage) -> StrictPage {
        parse(
            &self
                .http
                .execute(sign(&self.url))
                .await
                .unwrap()
                .bytes()
                .await
                .unwrap(),
        )
    }
}

fn sign(url: &Url) -> Request {
    by_hand::top(
        url.clone(),
        "taobao.item.seller.get",
        item_params(),
        "hmac-sha256",
        jiff::Timestamp::now(),
    )
}

fn from_json(body: &[u8]) -> StrictPage {
    serde_json::from_slice::<Envelope>(body)
        .unwrap()
        .trades_sold_get_response
}

fn from_xml(body: &[u8]) -> StrictPage {
    quick_xml::de::from_str(str::from_utf8(body).unwrap()).unwrap()
}

fn in_turn<T>(runtime: &Runtime, call: impl AsyncFn() -> T) -> impl FnMut(u32) {
    move |times| {
        runtime.block_on(async {
            for _ in 0..times {
                black_box(call().await);
            }
        });
    }
}

pub fn compare(report: &Report, server: &Server) {
    let runtime = &Builder::new_current_thread().enable_all().build().unwrap();
    let [one, page, ten_pages, xml, ten_xml] = replies::all().map(|(name, body)| {
        let kilobytes = f64::from(u32::try_from(body.len()).unwrap()) / 1e3;
        (Ways::to(server, name), format!("{kilobytes:.1} kB"))
    });
    let ours = |ways: &Ways| {
        let ways = ways.clone();
        in_turn(runtime, async move || ways.kaifang().await.unwrap())
    };

    let (ways, size) = &one;
    let name = format!("call: {size}, against bare reqwest");
    report.compare(
        &name,
        Goal::CostAtMost(1.1),
        500,
        ours(ways),
        in_turn(runtime, async || ways.bare().await),
    );

    let bare = || in_turn(runtime, async || ways.bare().await);
    let signing = in_turn(runtime, async || {
        let signed =
            ItemSellerGet::new(FIELDS, 11_223_344).sign(&ways.shop, kaifang::Timestamp::now());
        (black_box(signed).unwrap(), ways.bare().await)
    });
    report.compare(
        "part: bare reqwest and our signing, against bare",
        Goal::Cost,
        500,
        signing,
        bare(),
    );
    let parsing = in_turn(runtime, async || from_json(&ways.bare().await));
    report.compare(
        "part: bare reqwest and serde_json, against bare",
        Goal::Cost,
        500,
        parsing,
        bare(),
    );

    for ((ways, size), parse, parser, goal) in [
        (&one, from_json as fn(&[u8]) -> _, "serde_json", Goal::Cost),
        (&page, from_json, "serde_json", Goal::CostAtMost(0.7)),
        (&xml, from_xml, "quick-xml", Goal::CostAtMost(1.0)),
    ] {
        // Both sides must read the same trades.
        let (plain, strict) =
            runtime.block_on(async { (ways.kaifang().await.unwrap(), ways.by_hand(parse).await) });
        let amounts = strict
            .trades
            .trade
            .iter()
            .map(|trade| (trade.tid, trade.payment));
        assert!(
            plain
                .trades
                .iter()
                .map(|trade| (trade.tid, trade.payment))
                .eq(amounts)
        );

        let (name, batch) = (
            format!("call: {size}, against by hand with {parser}"),
            if plain.total_results == 1 { 500 } else { 50 },
        );
        report.compare(
            &name,
            goal,
            batch,
            ours(ways),
            in_turn(runtime, async || ways.by_hand(parse).await),
        );
    }

    for ((large, size), (small, _), format) in
        [(&ten_pages, &page, "JSON"), (&ten_xml, &xml, "XML")]
    {
        let mut one_page = ours(small);
        let name = format!("growth: {size} of {format}, against ten pages");
        report.compare(&name, Goal::Cost, 5, ours(large), |times| {
            one_page(times * 10);
        });
    }

    in_flight(report, &Ways::to(server, "one"));
}

fn in_flight(report: &Report, ways: &Ways) {
    let runtime = Builder::new_multi_thread()
        .worker_threads(2)
        .enable_all()
        .build()
        .unwrap();
    let run = |times: u32, is_ours: bool| {
        let task = |ways: Ways| async move {
            for _ in 0..times / IN_FLIGHT {
                black_box(if is_ours {
                    ways.kaifang().await.unwrap().trades.len()
                } else {
                    ways.bare().await.len()
                });
            }
        };
        let tasks = (0..IN_FLIGHT).map(|_| runtime.spawn(task(ways.clone())));
        runtime
            .block_on(futures_util::future::try_join_all(tasks))
            .unwrap();
    };
    let name = format!("{IN_FLIGHT} in flight on two threads, against bare reqwest");
    report.compare(
        &name,
        Goal::RateAtLeast(0.9),
        IN_FLIGHT * 20,
        |times| run(times, true),
        |times| run(times, false),
    );
}
