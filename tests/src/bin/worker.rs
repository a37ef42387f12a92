//! One of an app's many workers, as a process for the token tests to start and kill.
//!
//! `worker SANDBOX_URL STORE LEASE_MILLIS [BUDGET]` obeys one order a line on standard input:
//! `round SHOP` makes 100 calls at once and prints how many succeeded, and `churn SHOP` calls for ever.

use std::error::Error;
use std::time::Duration;

use kaifang_sandbox::Gateway;
use kaifang_tests::{Any, open_store};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [url, store, lease, budget @ ..] = &arguments[..] else {
        return Err("usage: worker SANDBOX_URL STORE LEASE_MILLIS [BUDGET]".into());
    };
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(2)
        .enable_all()
        .build()?;
    let store = runtime.block_on(open_store(store))?;
    let _context = runtime.enter();
    let app = Any::builder(Gateway::Kuaishou, url)
        .store(store)
        .refresh_lease(Duration::from_millis(lease.parse()?))
        .daily_budget(budget.first().map(|calls| calls.parse()).transpose()?)
        .build()?;
    println!("ready");

    for order in std::io::stdin().lines() {
        let order = order?;
        let (verb, shop) = order
            .split_once(' ')
            .ok_or("an order is a verb and a shop")?;
        let shop = app.shop(shop);
        if verb == "churn" {
            runtime.spawn(async move {
                loop {
                    // Failures are expected here: the test judges by what is left in the store.
                    _ = Any::seller(&shop).await;
                    tokio::time::sleep(Duration::from_millis(10)).await;
                }
            });
            continue;
        }
        let tasks: Vec<_> = (0..100)
            .map(|_| runtime.spawn(Any::seller(&shop)))
            .collect();
        let mut succeeded = 0;
        for task in tasks {
            match runtime.block_on(task)? {
                Ok(_) => succeeded += 1,
                Err(error) if error.kind() == kaifang::ErrorKind::QuotaExhausted => {}
                Err(error) => return Err(error.into()),
            }
        }
        println!("{succeeded}");
    }
    Ok(())
}
