//! The blocking client runs the async client's logic.

use kaifang::store::SqliteStore;
use kaifang::{ErrorKind, blocking, open_api};
use kaifang_sandbox::{Fault, Gateway, Sandbox};
use kaifang_tests::Any;

#[open_api(platform = Any, method = "open.user.seller.get", idempotent)]
struct SellerGet;

fn client(sandbox: &Sandbox) -> blocking::Client<Any> {
    let app = Any::builder(Gateway::Kuaishou, sandbox.url())
        .build()
        .unwrap();
    blocking::Client::new(app)
        .unwrap()
        .with_token(Any::token(Gateway::Kuaishou))
}

#[test]
fn threads_share_a_client_that_retries() {
    let sandbox = Sandbox::start_blocking().unwrap();
    sandbox.on_any().times(3).fault(Fault::DropAfter);
    let shop = client(&sandbox);
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(shop.call(&SellerGet).unwrap()["openId"], "sandbox-shop"));
        }
    });
    assert_eq!(sandbox.received().len(), 7);

    sandbox.on_any().once().fault(Fault::Quota);
    assert_eq!(
        shop.call(&SellerGet).unwrap_err().kind(),
        ErrorKind::QuotaExhausted
    );
}

#[test]
fn a_stored_shop_is_refreshed_without_an_async_runtime() {
    let (sandbox, folder) = (
        Sandbox::start_blocking().unwrap(),
        tempfile::tempdir().unwrap(),
    );
    let store = blocking::wait(SqliteStore::open(folder.path().join("tokens.db"))).unwrap();
    let app = Any::builder(Gateway::Kuaishou, sandbox.url())
        .store(store)
        .build()
        .unwrap();
    let app = blocking::Client::new(app).unwrap();
    app.wait(app.as_async().exchange_code(sandbox.oauth().consent("tea")))
        .unwrap();

    sandbox.oauth().expire("tea");
    assert_eq!(app.shop("tea").call(&SellerGet).unwrap()["openId"], "tea");
}

#[tokio::test]
async fn calling_from_inside_a_runtime_blocks_but_does_not_panic() {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = client(&sandbox);
    for _ in 0..200 {
        assert_eq!(shop.call(&SellerGet).unwrap()["openId"], "sandbox-shop");
    }
}
