//! Grants without a client: a platform that counts, on a store that can be slow or down.

use std::collections::HashMap;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, mpsc};

use futures_util::future::join_all;
use tokio::time::{Instant, sleep};

use super::pending::REFRESHES;
use super::shops::LOOKUPS;
use super::*;
use crate::platform::{Attempt, HttpRequest, Node};
use crate::shared_state::lock;
use crate::store::{MemoryStore, Records, Store, StoreFuture};
use crate::{Endpoint, ErrorKind};

const HOUR: Duration = Duration::from_secs(3_600);
const STEP: Duration = Duration::from_millis(10);

/// Each step takes a while, and writes of refreshed tokens can be made to fail.
#[derive(Default)]
struct Slow {
    texts: MemoryStore,
    refuses_tokens: AtomicBool,
    reading: AtomicUsize,
    most_reading: AtomicUsize,
}

impl Store for Slow {
    fn get<'a>(&'a self, space: &'a str, name: &'a str) -> StoreFuture<'a, Option<String>> {
        Box::pin(async move {
            self.most_reading
                .fetch_max(self.reading.fetch_add(1, SeqCst) + 1, SeqCst);
            sleep(STEP).await;
            self.reading.fetch_sub(1, SeqCst);
            self.texts.get(space, name).await
        })
    }

    fn swap<'a>(
        &'a self,
        space: &'a str,
        name: &'a str,
        old: Option<&'a str>,
        new: Option<&'a str>,
    ) -> StoreFuture<'a, bool> {
        if self.refuses_tokens.load(SeqCst) && new.is_some_and(|text| text.contains("\"fresh")) {
            return Box::pin(async { Err("the disk is full".into()) });
        }
        self.texts.swap(space, name, old, new)
    }

    fn list<'a>(&'a self, space: &'a str) -> StoreFuture<'a, Vec<(String, String)>> {
        self.texts.list(space)
    }
}

#[derive(Default)]
struct Platform {
    is_sellers_own: bool,
    repeats_itself: bool,
    /// By what is given.
    refusals: Mutex<HashMap<&'static str, Error>>,
    asked: Mutex<Vec<Exchange>>,
}

impl OAuth for Platform {
    fn consent_page(&self, _: &[String]) -> String {
        unreachable!()
    }

    fn endpoint(&self, _: Exchange) -> Result<Endpoint, Error> {
        Ok(Endpoint::new("token"))
    }

    fn sign(&self, _: Exchange, _: &Attempt<'_>) -> Result<HttpRequest, Error> {
        unreachable!()
    }

    fn grant(&self, _: Node<'_>) -> Result<Grant, Error> {
        unreachable!()
    }

    fn is_sellers_own(&self) -> bool {
        self.is_sellers_own
    }
}

struct Fake {
    shops: Shops,
    store: Arc<Slow>,
    platform: Platform,
}

impl Issuer for Fake {
    fn shops(&self) -> &Shops {
        &self.shops
    }

    fn oauth(&self) -> Option<&dyn OAuth> {
        Some(&self.platform)
    }

    fn gateway_time(&self) -> Timestamp {
        Timestamp::now()
    }

    fn exchange(
        self: Arc<Self>,
        exchange: Exchange,
        _: Option<String>,
        given: Option<Secret>,
        _: Option<Duration>,
    ) -> Pin<Box<dyn Future<Output = Result<Grant, Error>> + Send>> {
        Box::pin(async move {
            lock(&self.platform.asked).push(exchange);
            let number = if self.platform.repeats_itself {
                0
            } else {
                self.asked()
            };
            sleep(STEP).await;
            match lock(&self.platform.refusals).get(given.unwrap().expose()) {
                Some(refusal) => Err(refusal.clone()),
                None => Ok(lasting(&format!("fresh {number}"), HOUR).shop_id("tea")),
            }
        })
    }

    fn look_up_shop(
        self: Arc<Self>,
        _: crate::platform::ShopLookup,
        _: Arc<Shop>,
    ) -> super::Answer<(String, Option<String>)> {
        unreachable!("its grants name their shop")
    }
}

fn lasting(token: &str, lifetime: Duration) -> Grant {
    Grant::new(token)
        .expires_in(lifetime)
        .refresh_token("refresh")
}

fn refused() -> Error {
    Error::new(ErrorKind::Token, "refused")
}

impl Fake {
    fn new(platform: Platform, hook: Option<Hook>) -> Arc<Self> {
        let store = Arc::new(Slow::default());
        let records = Records::new(Arc::clone(&store) as _, "platform", "app");
        let shops = Shops::new(records, Duration::from_secs(30), hook).unwrap();
        Arc::new(Self {
            shops,
            store,
            platform,
        })
    }

    async fn with_expired(shops: usize, hook: Option<Hook>) -> Arc<Self> {
        let app = Self::new(Platform::default(), hook);
        for id in 0..shops {
            let grant = lasting("old", Duration::ZERO).shop_id(id.to_string());
            save_token(app.issuer(), grant).await.unwrap();
        }
        app
    }

    fn issuer(self: &Arc<Self>) -> App {
        Arc::clone(self) as _
    }

    fn asked(&self) -> usize {
        lock(&self.platform.asked).len()
    }

    async fn token(self: Arc<Self>, id: impl ToString) -> Result<Arc<Secret>, Error> {
        let shop = self.shops.get(&id.to_string());
        shop.token(&self, Instant::now() + HOUR).await
    }

    /// Has `method` refuse the shop's present token.
    async fn refuse(self: &Arc<Self>, id: &str, method: &str, error: Error) -> Result<(), Error> {
        let (shop, token) = (self.shops.get(id), Arc::clone(self).token(id).await?);
        let refusal = shop.refusal(&self.issuer(), &token, method, error);
        shop.replace(self.issuer(), refusal, Instant::now() + HOUR)
            .await
    }
}

#[tokio::test(start_paused = true)]
async fn a_store_that_takes_no_tokens_stops_the_refreshes_until_it_does() {
    let app = Fake::with_expired(500, None).await;
    app.store.refuses_tokens.store(true, SeqCst);
    let calls: Vec<_> = (0..500)
        .map(|id| tokio::spawn(Arc::clone(&app).token(id)))
        .collect();
    sleep(Duration::from_secs(20)).await;
    assert_eq!(app.asked(), REFRESHES);
    let error = app.shops.flush(STEP).await.unwrap_err();
    assert_eq!(error.message().matches('`').count(), 2 * REFRESHES);

    app.store.refuses_tokens.store(false, SeqCst);
    assert!(
        join_all(calls)
            .await
            .into_iter()
            .all(|token| token.unwrap().is_ok())
    );
    app.shops.flush(HOUR).await.unwrap();
    assert_eq!(app.asked(), 500);
    // The one more is the sweep's.
    assert!(app.store.most_reading.load(SeqCst) <= LOOKUPS + REFRESHES + 1);
}

#[tokio::test(start_paused = true)]
async fn a_refresh_whose_reply_was_lost_is_tried_again_ahead_of_a_backlog() {
    let failure = Error::new(ErrorKind::Transport, "no reply");
    let lost = failure.clone().with_outcome_unknown();
    for (failures, goes_first) in [
        (vec![lost.clone()], true),
        (vec![lost, failure.clone()], true),
        (vec![failure], false),
    ] {
        let app = Fake::with_expired(100, None).await;
        let shop = app.shops.get("0");
        let end_pause = |record: Option<record::Record>| {
            let mut record = record?;
            record.lease.as_mut()?.until = 0;
            Some(record)
        };
        for failure in failures {
            lock(&app.platform.refusals).insert("refresh", failure);
            Arc::clone(&app).token(0).await.unwrap_err();
            let records = &app.shops.records;
            records.update(shop.place(), end_pause).await.unwrap();
        }
        lock(&app.platform.refusals).clear();

        // These take every slot, and keep it.
        app.store.refuses_tokens.store(true, SeqCst);
        for id in 1..100 {
            tokio::spawn(Arc::clone(&app).token(id));
        }
        sleep(Duration::from_secs(1)).await;
        let retry = tokio::time::timeout(Duration::from_secs(20), Arc::clone(&app).token(0));
        assert_eq!(retry.await.is_ok_and(|token| token.is_ok()), goes_first);
    }
}

#[tokio::test(start_paused = true)]
async fn a_flush_waits_for_refreshes_under_way_and_lets_no_abandoned_one_begin() {
    let app = Fake::with_expired(200, None).await;
    let calls: Vec<_> = (0..200)
        .map(|id| tokio::spawn(Arc::clone(&app).token(id)))
        .collect();
    while app.asked() == 0 {
        sleep(STEP / 10).await;
    }
    calls.iter().for_each(tokio::task::JoinHandle::abort);
    app.shops.flush(HOUR).await.unwrap();

    let stored = app.store.list("platform:app:shops").await.unwrap();
    let fresh = stored.iter().filter(|(_, text)| text.contains("\"fresh"));
    assert_eq!(fresh.count(), REFRESHES);
    sleep(HOUR).await;
    assert_eq!(app.asked(), REFRESHES);
    Arc::clone(&app).token(199).await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn a_method_that_no_refresh_helps_causes_ever_fewer() {
    for repeats_itself in [false, true] {
        let app = Fake::new(
            Platform {
                repeats_itself,
                ..Platform::default()
            },
            None,
        );
        exchange_code(app.issuer(), Secret::new("code"))
            .await
            .unwrap();
        for _ in 0..360 {
            if let Err(error) = app.refuse("tea", "picky", refused()).await {
                assert_eq!((error.message(), error.needs_consent()), ("refused", false));
            }
            sleep(HOUR / 360).await;
        }
        // In minutes 0, 1, 3, 7, 15 and 31.
        assert_eq!(app.asked(), 1 + 6);
    }
}

#[tokio::test(start_paused = true)]
async fn a_refresh_that_fails_fails_only_the_call_that_was_refused() {
    let app = Fake::with_expired(1, None).await;
    let token = Arc::clone(&app).token(0).await.unwrap();
    lock(&app.platform.refusals).insert("refresh", Error::new(ErrorKind::Unavailable, "busy"));
    let (picky, other) = tokio::join!(app.refuse("0", "picky", refused()), async {
        sleep(STEP / 2).await;
        Arc::clone(&app).token(0).await
    });
    assert_eq!(picky.unwrap_err().kind(), ErrorKind::Unavailable);
    assert_eq!(other.unwrap().expose(), token.expose());
}

#[tokio::test(start_paused = true)]
async fn a_sellers_own_app_gets_a_grant_whenever_it_has_none_that_works() {
    use Exchange::{OwnShop, Refresh};
    let app = Fake::new(
        Platform {
            is_sellers_own: true,
            ..Platform::default()
        },
        None,
    );
    app.refuse("tea", "a", refused()).await.unwrap();
    lock(&app.platform.refusals).insert("refresh", refused());
    app.refuse("tea", "b", refused().with_consent_needed())
        .await
        .unwrap();
    assert_eq!(
        *lock(&app.platform.asked),
        [OwnShop, Refresh, Refresh, OwnShop]
    );

    // Another shop's id is asked about once, and leaves nothing to list.
    for _ in 0..5 {
        let error = Arc::clone(&app).token("books").await.unwrap_err();
        assert!(error.message().contains("belongs to shop `tea`"), "{error}");
    }
    let [tea] = &list(&*app).await.unwrap()[..] else {
        panic!("one shop is stored")
    };
    assert_eq!(
        (app.asked(), tea.needs_consent(), tea.consent_due_at()),
        (5, false, None)
    );
}

#[tokio::test(start_paused = true)]
async fn a_hook_that_hangs_or_panics_holds_up_nothing_and_misses_nothing() {
    use TokenEventKind::{NeedsConsent, OnlyInMemory, RefreshFailed, Refreshed, Stored};
    let (closed, (sender, events)) = (Arc::new(AtomicBool::new(true)), mpsc::channel());
    let is_closed = Arc::clone(&closed);
    let hook = move |event: TokenEvent| {
        while is_closed.load(SeqCst) {
            std::thread::sleep(STEP);
        }
        let shop = event.shop_id().unwrap().to_owned();
        sender
            .send((event.kind(), shop, event.error().is_some()))
            .unwrap();
        std::panic::resume_unwind(Box::new("a careless hook"));
    };
    let app = Fake::with_expired(2, Some(Box::new(hook))).await;

    app.store.refuses_tokens.store(true, SeqCst);
    Arc::clone(&app).token(0).await.unwrap();
    sleep(Duration::from_secs(5)).await;
    app.store.refuses_tokens.store(false, SeqCst);
    app.shops.flush(HOUR).await.unwrap();
    lock(&app.platform.refusals).insert("refresh", refused());
    for _ in 0..3 {
        assert!(Arc::clone(&app).token(1).await.unwrap_err().needs_consent());
    }
    app.refuse("0", "any", refused().with_consent_needed())
        .await
        .unwrap_err();

    closed.store(false, SeqCst);
    for (kind, shop, has_cause) in [
        (Refreshed, "0", false),
        (OnlyInMemory, "0", true),
        (Stored, "0", false),
        (RefreshFailed, "1", true),
        (NeedsConsent, "1", true),
        (NeedsConsent, "0", true),
    ] {
        let event = events.recv_timeout(Duration::from_secs(60)).unwrap();
        assert_eq!(event, (kind, shop.to_owned(), has_cause));
    }
}
