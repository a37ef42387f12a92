//! Many shops called at once, as a test counts them and a benchmark times them.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::time::{Duration, Instant};

use kaifang::store::{Store, StoreFuture};
use kaifang::{Client, RateLimit};
use kaifang_sandbox::{Gateway, Reply, Sandbox};
use tokio::task::JoinSet;

use crate::Any;

const DEADLINE: Duration = Duration::from_secs(300);

/// What came of calling many Kuaishou shops whose tokens had all expired.
#[derive(Debug)]
pub struct Expiry {
    /// How many calls failed.
    pub failed: usize,
    /// How many refreshes the gateway made.
    pub rotated: usize,
    /// How many of those the store took.
    pub stored: usize,
    /// The most that a kill at any moment would have caught rotated and not stored.
    pub most_unstored: usize,
    /// From the first call to the last answer.
    pub took: Duration,
}

impl Expiry {
    /// Stores `shops` grants, lets their tokens expire, and calls for all of them at once.
    ///
    /// # Panics
    /// If the shops cannot be set up.
    pub async fn of(shops: usize, store: impl Store) -> Self {
        let sandbox = Sandbox::start().await.unwrap();
        let (oauth, stored) = (sandbox.oauth(), Arc::new(AtomicUsize::new(0)));
        let builder = Any::builder(Gateway::Kuaishou, sandbox.url()).deadline(DEADLINE);
        let counted = Counted(store, Arc::clone(&stored));
        let app = builder.store(counted).build().unwrap();

        let ids: Vec<_> = (0..shops).map(|number| format!("shop-{number}")).collect();
        oauth.set_access_lifetime(Duration::from_secs(1));
        for ids in ids.chunks(50) {
            let consents = ids.iter().map(|id| {
                let (app, code) = (app.clone(), oauth.consent(id));
                async move { app.exchange_code(code).await.unwrap() }
            });
            consents.collect::<JoinSet<_>>().join_all().await;
        }
        oauth.set_access_lifetime(Duration::from_secs(48 * 3_600));
        tokio::time::sleep(Duration::from_secs(1)).await;

        stored.store(0, SeqCst);
        let most_unstored = Arc::new(AtomicUsize::new(0));
        let (asked, saved, most) = (AtomicUsize::new(0), stored.clone(), most_unstored.clone());
        sandbox.on("/oauth2/refresh_token").before(move || {
            let asked = asked.fetch_add(1, SeqCst) + 1;
            most.fetch_max(asked.saturating_sub(saved.load(SeqCst)), SeqCst);
        });

        let start = Instant::now();
        let calls: JoinSet<_> = ids.iter().map(|id| Any::seller(&app.shop(id))).collect();
        let results = calls.join_all().await;
        Self {
            took: start.elapsed(),
            failed: results.iter().filter(|result| result.is_err()).count(),
            rotated: ids.iter().map(|id| oauth.refreshes(id)).sum(),
            stored: stored.load(SeqCst),
            most_unstored: most_unstored.load(SeqCst),
        }
    }
}

/// Counts the writes that leave a shop's record with no refresh under way.
struct Counted<S>(S, Arc<AtomicUsize>);

impl<S: Store> Store for Counted<S> {
    fn get<'a>(&'a self, space: &'a str, name: &'a str) -> StoreFuture<'a, Option<String>> {
        self.0.get(space, name)
    }

    fn swap<'a>(
        &'a self,
        space: &'a str,
        name: &'a str,
        old: Option<&'a str>,
        new: Option<&'a str>,
    ) -> StoreFuture<'a, bool> {
        Box::pin(async move {
            let swapped = self.0.swap(space, name, old, new).await?;
            if swapped && new.is_some_and(|text| text.contains(r#""lease":null"#)) {
                self.1.fetch_add(1, SeqCst);
            }
            Ok(swapped)
        })
    }

    fn list<'a>(&'a self, space: &'a str) -> StoreFuture<'a, Vec<(String, String)>> {
        self.0.list(space)
    }
}

/// What came of one call for each of many shops, under 100 calls a second for the app and 200 for
/// each shop.
#[derive(Debug)]
pub struct Backlog {
    /// The most places that any call arrived from where it began.
    pub most_displaced: usize,
    /// The most calls that arrived within one second.
    pub busiest_second: usize,
    /// From the first call to the last arrival.
    pub took: Duration,
}

impl Backlog {
    /// Deals the calls out to one client for each store.
    ///
    /// # Panics
    /// If a call fails.
    pub async fn of(shops: usize, stores: impl IntoIterator<Item = impl Store>) -> Self {
        let sandbox = Sandbox::start().await.unwrap();
        sandbox.on_any().reply(Reply::payload(r#"{"done":true}"#));
        let machine = |store| {
            Any::builder(Gateway::Top, sandbox.url())
                .rate_limit(RateLimit::per_second(100))
                .rate_limit(RateLimit::per_second(200).for_each_shop())
                .deadline(DEADLINE)
                .store(store)
                .build()
                .unwrap()
        };
        let machines: Vec<Client<Any>> = stores.into_iter().map(machine).collect();
        let mut clients = Vec::new();
        for (place, app) in (0..shops).zip(machines.iter().cycle()) {
            let id = place.to_string();
            app.save_token(&id, Any::token(Gateway::Top)).await.unwrap();
            app.shop(&id).load_token().await.unwrap();
            clients.push(app.shop(&id));
        }

        let start = Instant::now();
        // Tokio starts tasks in an order of its own, so a call takes its place when it is first polled.
        let places = Arc::new(AtomicUsize::new(0));
        let calls = clients.into_iter().map(|shop| {
            let places = Arc::clone(&places);
            async move {
                let request = shop.untyped("taobao.test.queue");
                request
                    .param("place", &places.fetch_add(1, SeqCst))
                    .call()
                    .await
            }
        });
        for result in calls.collect::<JoinSet<_>>().join_all().await {
            result.unwrap();
        }
        let received = sandbox.received();
        let displaced = received.iter().enumerate().map(|(arrived, request)| {
            arrived.abs_diff(request.field("place").unwrap().parse().unwrap())
        });
        let in_a_second = received.iter().enumerate().map(|(first, request)| {
            let end = request.at() + Duration::from_secs(1);
            received[first..].partition_point(|later| later.at() < end)
        });
        Self {
            most_displaced: displaced.max().unwrap(),
            busiest_second: in_a_second.max().unwrap(),
            took: received.last().unwrap().at() - start,
        }
    }
}

/// How many scripts for rate limits and bans a Redis has run. Each reads the time twice, and no
/// other script does.
///
/// # Panics
/// If the server cannot be asked, or has run none.
pub fn limit_scripts(url: &str) -> usize {
    let mut connection = redis::Client::open(url).unwrap().get_connection().unwrap();
    let info: String = redis::cmd("INFO")
        .arg("commandstats")
        .query(&mut connection)
        .unwrap();
    let (_, figures) = info.split_once("cmdstat_pttl:calls=").unwrap();
    figures.split(',').next().unwrap().parse::<usize>().unwrap() / 2
}
