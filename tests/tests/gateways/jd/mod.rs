//! JD.

mod cases;
mod methods;
mod shop;
mod sync;
mod tokens;

use kaifang::{Client, ClientBuilder, Jd};
use kaifang_sandbox::Sandbox;
use kaifang_sandbox::credentials::{JD_KEY, JD_SECRET, JD_TOKEN};

fn app(sandbox: &Sandbox) -> ClientBuilder<Jd> {
    kaifang_tests::clients::builder(Jd::new(JD_KEY, JD_SECRET), sandbox).max_attempts(3)
}

async fn open() -> (Sandbox, Client<Jd>) {
    let sandbox = Sandbox::start().await.unwrap();
    let shop = app(&sandbox).build().unwrap().with_token(JD_TOKEN);
    (sandbox, shop)
}
