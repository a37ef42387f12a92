//! Clients of the sandbox's shop.

use kaifang::{Client, ClientBuilder, Kuaishou, Platform, Top, Ymatou, Zhangzhongyun};
use kaifang_sandbox::{Sandbox, credentials as key};

/// One attempt a call, so that the sandbox's record shows only what the code under test sent.
fn builder<P: Platform>(platform: P, sandbox: &Sandbox) -> ClientBuilder<P> {
    Client::builder(platform)
        .base_url(sandbox.url())
        .max_attempts(1)
        .store(kaifang::store::MemoryStore::new())
}

pub fn top(sandbox: &Sandbox) -> Client<Top> {
    top_in(kaifang::top::Format::Json, sandbox)
}

pub fn top_in(format: kaifang::top::Format, sandbox: &Sandbox) -> Client<Top> {
    let app = Top::new(key::TOP_KEY, key::TOP_SECRET).format(format);
    builder(app, sandbox)
        .build()
        .unwrap()
        .with_token(key::TOP_TOKEN)
}

pub fn kuaishou(sandbox: &Sandbox) -> Client<Kuaishou> {
    let app = Kuaishou::new(key::KUAISHOU_KEY, key::KUAISHOU_SECRET);
    builder(app, sandbox)
        .build()
        .unwrap()
        .with_token(key::KUAISHOU_TOKEN)
}

pub fn zhangzhongyun(sandbox: &Sandbox) -> Client<Zhangzhongyun> {
    let app = Zhangzhongyun::new(key::ZHANGZHONGYUN_KEY, key::ZHANGZHONGYUN_SECRET);
    builder(app, sandbox).build().unwrap()
}

pub fn ymatou(sandbox: &Sandbox) -> Client<Ymatou> {
    let app = Ymatou::new(key::YMATOU_KEY, key::YMATOU_SECRET);
    builder(app, sandbox)
        .build()
        .unwrap()
        .with_token(key::YMATOU_TOKEN)
}
