//! The built-in platforms' own source, compiled in a crate that sees only the public API.

// The sources' `crate::` paths lead here.
#[allow(
    clippy::wildcard_imports,
    reason = "it stands in for the runtime's root"
)]
use kaifang::*;
use kaifang_sandbox::Sandbox;
use kaifang_sandbox::credentials::{TOP_KEY, TOP_SECRET};

#[allow(
    unused,
    unfulfilled_lint_expectations,
    reason = "in the runtime these are public"
)]
#[path = "../../runtime/src/platforms/mod.rs"]
mod platforms;

#[tokio::test]
async fn a_copy_of_a_built_in_platform_makes_a_call() {
    let sandbox = Sandbox::start().await.unwrap();
    let copy = platforms::top::Top::new(TOP_KEY, TOP_SECRET);
    let app = Client::builder(copy)
        .base_url(sandbox.url())
        .build()
        .unwrap();
    let reply = app.untyped("taobao.time.get").call().await.unwrap();
    assert!(reply["time"].is_string());
}
