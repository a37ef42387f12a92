//! One worker takes over the lease of another, which is alive and has the only tokens that work.

use std::sync::mpsc;
use std::time::Duration;

use kaifang::oauth::TokenEventKind;
use kaifang::{Client, Douyin};
use kaifang_sandbox::Sandbox;
use kaifang_tests::clients::{builder, douyin};

use crate::douyin::{REFRESH, SHOP, call};
use crate::until;
use crate::watched::Watched;

/// A worker that has refreshed an expired token, and cannot store the only pair that now works.
struct Stranded {
    sandbox: Sandbox,
    store: Watched,
    holder: Client<Douyin>,
    /// Another worker, for which the store takes writes again.
    other: Client<Douyin>,
    events: mpsc::Receiver<TokenEventKind>,
}

impl Stranded {
    async fn new() -> Self {
        let (sandbox, store) = (Sandbox::start().await.unwrap(), Watched::default());
        let worker = |store| {
            builder(douyin(), &sandbox)
                .store(store)
                .refresh_lease(Duration::from_secs(3))
        };
        let (sender, events) = mpsc::channel();
        let other = worker(store.another_connection())
            .on_token_event(move |event| _ = sender.send(event.kind()));
        let (holder, other) = (
            worker(store.clone()).build().unwrap(),
            other.build().unwrap(),
        );
        holder
            .exchange_code(sandbox.oauth().consent(SHOP))
            .await
            .unwrap();
        sandbox.oauth().expire(SHOP);
        let failing = store.clone();
        sandbox
            .on(REFRESH)
            .once()
            .before(move || failing.set_read_only(true));
        call(&holder).await.unwrap();
        Self {
            sandbox,
            store,
            holder,
            other,
            events,
        }
    }
}

#[tokio::test]
async fn a_refresh_token_that_another_worker_may_have_used_is_not_taken_for_a_dead_grant() {
    let rig = Stranded::new().await;
    let (called, ()) = tokio::join!(call(&rig.other), async {
        assert_eq!(next_event(&rig.events).await, TokenEventKind::RefreshFailed);
        assert!(!rig.other.shops().await.unwrap()[0].needs_consent());
        rig.store.set_read_only(false);
    });
    called.unwrap();
    call(&rig.holder).await.unwrap();
    assert!(
        rig.events
            .try_iter()
            .all(|kind| kind == TokenEventKind::RefreshFailed)
    );
    assert_eq!(rig.sandbox.oauth().refreshes(SHOP), 1);
}

#[tokio::test]
async fn a_grant_whose_holder_never_returns_is_reported_in_the_end() {
    let rig = Stranded::new().await;
    assert!(call(&rig.other).await.unwrap_err().needs_consent());
    assert!(rig.other.shops().await.unwrap()[0].needs_consent());
}

async fn next_event(events: &mpsc::Receiver<TokenEventKind>) -> TokenEventKind {
    let mut next = None;
    until(async || {
        next = events.try_recv().ok();
        next.is_some()
    })
    .await;
    next.unwrap()
}
