//! Each gateway's protocol: its recorded cases, and the client against the sandbox, which checks
//! each signature with code of its own.

mod declared;
mod douyin;
mod jd;
mod layouts;
mod pinduoduo;
mod refusals;
mod relayed;
mod reports;
mod shop;
mod text;
mod top_guide;
mod wechat;

use kaifang::{Client, Platform};
use kaifang_sandbox::{Received, Sandbox};

/// A client that makes one attempt, so that each call is one request and each refusal is seen.
fn client<P: Platform>(sandbox: &Sandbox, platform: P, token: &str) -> Client<P> {
    let builder = Client::builder(platform).base_url(sandbox.url());
    builder
        .max_attempts(1)
        .daily_budget(None)
        .build()
        .unwrap()
        .with_token(token)
}

/// The one request that has arrived since the last look.
fn only_request(sandbox: &Sandbox) -> Received {
    let [request] = sandbox
        .take_received()
        .try_into()
        .expect("exactly one request");
    request
}
