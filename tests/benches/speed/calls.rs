//! Whole calls over loopback, with the client at its defaults.

use std::fmt::Debug;
use std::hint::black_box;

use kaifang::{Call, Client, Decimal, Endpoint, Kuaishou, Timestamp, Top, Verb};
use reqwest::Url;
use serde::de::DeserializeOwned;
use tokio::runtime::{Builder, Runtime};

use crate::by_hand::{self, KEY, SECRET, TOKEN};
use crate::measure::{Goal, Report};
use crate::replies::{Envelope, OurPage, RenamedPage, StrictPage};
use crate::server::Server;
use crate::signing::{FIELDS, ItemSellerGet, item_params};

const IN_FLIGHT: u32 = 256;

/// The type of an amount or a time: kaifang's own, or `String`.
trait Field: DeserializeOwned + PartialEq + Debug + Send + 'static {}

impl<T: DeserializeOwned + PartialEq + Debug + Send + 'static> Field for T {}

type Typed = OurPage<Decimal, Timestamp>;

#[derive(Debug, Clone, Copy)]
enum Parser {
    SerdeJson,
    SonicRs,
    QuickXml,
}

impl Parser {
    fn name(self) -> &'static str {
        match self {
            Self::SerdeJson => "serde_json",
            Self::SonicRs => "sonic-rs",
            Self::QuickXml => "quick-xml",
        }
    }

    fn parse<Money: Field, Time: Field>(self, body: &[u8]) -> StrictPage<Money, Time> {
        let envelope: Envelope<Money, Time> = match self {
            Self::SerdeJson => serde_json::from_slice(body).unwrap(),
            Self::SonicRs => sonic_rs::from_slice(body).unwrap(),
            Self::QuickXml => {
                return quick_xml::de::from_str(str::from_utf8(body).unwrap()).unwrap();
            }
        };
        envelope.trades_sold_get_response
    }
}

/// The two ways of fetching one of the server's replies.
#[derive(Clone)]
struct Ways {
    shop: Client<Top>,
    http: reqwest::Client,
    url: Url,
}

impl Ways {
    fn to(server: &Server, reply: &str) -> Self {
        let app = Client::builder(Top::new(KEY, SECRET)).base_url(server.url(reply));
        Self {
            shop: app.build().unwrap().with_token(TOKEN),
            http: reqwest::Client::builder().no_proxy().build().unwrap(),
            url: Url::parse(&(server.url(reply) + "/router/rest")).unwrap(),
        }
    }

    fn kaifang<T: Field>(&self) -> Call<T> {
        self.shop.call_as(&ItemSellerGet::new(FIELDS, 11_223_344))
    }

    async fn by_hand<Money: Field, Time: Field>(&self, parser: Parser) -> StrictPage<Money, Time> {
        let (url, now) = (self.url.clone(), jiff::Timestamp::now());
        let request = by_hand::top(url, "taobao.item.seller.get", item_params(), "md5", now);
        let response = self.http.execute(request).await.unwrap();
        parser.parse(&response.bytes().await.unwrap())
    }
}

struct Bench<'a> {
    report: &'a Report,
    server: &'a Server,
    runtime: Runtime,
}

pub fn compare(report: &Report, server: &Server) {
    let runtime = Builder::new_current_thread().enable_all().build().unwrap();
    let bench = Bench {
        report,
        server,
        runtime,
    };

    bench.against_by_hand::<Decimal, Timestamp>("one", "0.9 kB, typed", Parser::SerdeJson, 1.0);
    bench.against_by_hand::<String, String>("one", "0.9 kB, plain", Parser::SerdeJson, 1.0);
    for (parser, most) in [(Parser::SerdeJson, 0.7), (Parser::SonicRs, 0.85)] {
        bench.against_by_hand::<Decimal, Timestamp>("page", "100 trades, typed", parser, most);
        bench.against_by_hand::<String, String>("page", "100 trades, plain", parser, most);
    }
    bench.against_by_hand::<Decimal, Timestamp>("xml", "100 trades, XML", Parser::QuickXml, 0.53);
    bench.spelling();
    bench.growth("JSON", "ten-pages", "page");
    bench.growth("XML", "ten-xml", "xml");
    in_flight(report, &Ways::to(server, "one"));
}

impl Bench<'_> {
    fn in_turn<T>(&self, call: impl AsyncFn() -> T) -> impl FnMut(u32) {
        move |times| {
            self.runtime.block_on(async {
                for _ in 0..times {
                    black_box(call().await);
                }
            });
        }
    }

    fn against_by_hand<Money: Field, Time: Field>(
        &self,
        reply: &str,
        work: &str,
        parser: Parser,
        most: f64,
    ) {
        let ways = Ways::to(self.server, reply);
        let ours = async || ways.kaifang::<OurPage<Money, Time>>().await.unwrap();
        let theirs = async || ways.by_hand::<Money, Time>(parser).await;

        // Both sides must read the same trades.
        let (page, strict) = self
            .runtime
            .block_on(async { (ours().await, theirs().await) });
        let amounts = strict
            .trades
            .trade
            .iter()
            .map(|trade| (trade.tid, &trade.payment));
        assert!(amounts.eq(page.trades.iter().map(|trade| (trade.tid, &trade.payment))));

        self.report.compare(
            &format!("call: {work}, against by hand with {}", parser.name()),
            Goal::CostAtMost(most),
            if page.total_results == 1 { 300 } else { 30 },
            self.in_turn(ours),
            self.in_turn(theirs),
        );
    }

    fn spelling(&self) {
        let app = Client::builder(Kuaishou::new(KEY, SECRET)).base_url(self.server.url("kuaishou"));
        let shop = app.build().unwrap().with_token(TOKEN);
        let request = || shop.untyped(Endpoint::new("open.order.list").with_verb(Verb::Get));
        let snake_case = async || request().call_as::<Typed>().await.unwrap();
        let renamed = async || {
            request()
                .call_as::<RenamedPage<Decimal, Timestamp>>()
                .await
                .unwrap()
        };

        let (page, same) = self
            .runtime
            .block_on(async { (snake_case().await, renamed().await) });
        let times = page.trades.iter().map(|trade| trade.pay_time.unwrap());
        assert!(times.eq(same.trades.iter().map(|trade| trade.pay_time.unwrap())));

        self.report.compare(
            "call: Kuaishou into snake_case, against rename_all",
            Goal::CostAtMost(1.05),
            30,
            self.in_turn(snake_case),
            self.in_turn(renamed),
        );
    }

    fn growth(&self, format: &str, large: &str, small: &str) {
        let [large, small] = [large, small].map(|reply| Ways::to(self.server, reply));
        let mut one_page = self.in_turn(async || small.kaifang::<Typed>().await.unwrap());
        self.report.compare(
            &format!("growth: 1,000 trades in {format}, against ten pages"),
            Goal::Cost,
            3,
            self.in_turn(async || large.kaifang::<Typed>().await.unwrap()),
            |times| one_page(times * 10),
        );
    }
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
                if is_ours {
                    black_box(ways.kaifang::<Typed>().await.unwrap());
                } else {
                    black_box(ways.by_hand::<Decimal, Timestamp>(Parser::SerdeJson).await);
                }
            }
        };
        let tasks = (0..IN_FLIGHT).map(|_| runtime.spawn(task(ways.clone())));
        runtime
            .block_on(futures_util::future::try_join_all(tasks))
            .unwrap();
    };
    report.compare(
        &format!("{IN_FLIGHT} in flight on two threads, against by hand"),
        Goal::RateAtLeast(1.0),
        IN_FLIGHT * 10,
        |times| run(times, true),
        |times| run(times, false),
    );
}
