//! Any text reaches each gateway unchanged and validly signed, and comes back unchanged.

use kaifang::{
    Client, Endpoint, File, Kuaishou, Platform, Top, Ymatou, Zhangzhongyun, kuaishou, top,
};
use kaifang_sandbox::credentials::{
    KUAISHOU_KEY, KUAISHOU_SECRET, KUAISHOU_TOKEN, TOP_KEY, TOP_SECRET, TOP_TOKEN, YMATOU_KEY,
    YMATOU_SECRET, YMATOU_TOKEN, ZHANGZHONGYUN_KEY, ZHANGZHONGYUN_SECRET,
};
use kaifang_sandbox::{Reply, Sandbox};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::json;

use crate::{client, only_request};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Layout {
    Get,
    Post,
    Multipart,
}

/// What a URL, a form, JSON, XML or a multipart body gives a meaning to, and text beyond ASCII.
const AWKWARD: &[&str] = &[
    "&", "=", "+", "%", "%20", "%zz", " ", "#", "?", "/", ",", ";", "\"", "\\", "<", "]]>",
    "&amp;", "\n", "\r", "\r\n", "\t", "\0", "\r\n--", "&sign=", "女装", "，", "😀", "𠮷",
    "\u{feff}", "\u{2028}", "007", "null",
];

/// Short enough that even fully encoded it leaves a TOP read under the length for GET.
fn text() -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        3 => proptest::sample::select(AWKWARD).prop_map(String::from),
        1 => any::<char>().prop_map(String::from),
    ];
    proptest::collection::vec(piece, 1..12).prop_map(|pieces| pieces.concat())
}

fn check<P: Platform>(sandbox: &Sandbox, client: &Client<P>, method: &'static str, layout: Layout) {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()
        .unwrap();
    let config = Config {
        cases: 128,
        rng_seed: RngSeed::Fixed(20_160_101),
        failure_persistence: None,
        ..Config::default()
    };
    let inputs = (text(), text(), any::<Vec<u8>>());
    let outcome = TestRunner::new(config).run(&inputs, |(title, memo, bytes)| {
        sandbox.clear_script();
        sandbox
            .on(method)
            .reply(Reply::payload(json!({ "title": title })));
        let endpoint = match layout {
            Layout::Get => Endpoint::new(method).idempotent(),
            Layout::Post | Layout::Multipart => Endpoint::new(method),
        };
        let mut call = client
            .untyped(endpoint)
            .param("title", &title)
            .param("memo", &memo);
        if layout == Layout::Multipart {
            call = call.param("img", &File::new("主图 1.png", bytes.clone()));
        }
        let reply = runtime.block_on(async { call.call().await });

        let request = only_request(sandbox);
        prop_assert_eq!(request.refusal(), None);
        prop_assert_eq!(request.params(), &json!({ "title": title, "memo": memo }));
        prop_assert_eq!(
            request.verb(),
            if layout == Layout::Get { "GET" } else { "POST" }
        );
        let file = request.file("img").map(|file| (file.name(), file.bytes()));
        prop_assert_eq!(
            file,
            (layout == Layout::Multipart).then_some(("主图 1.png", &bytes[..]))
        );
        prop_assert_eq!(&reply?["title"], &title);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{client:?}, {layout:?}: {failure}"));
}

#[test]
fn text_survives_top_in_every_sign_method_layout_and_format() {
    let sandbox = Sandbox::start_blocking().unwrap();
    for (sign_method, format) in [
        (top::SignMethod::Md5, top::Format::Json),
        (top::SignMethod::Hmac, top::Format::SimplifiedJson),
        (top::SignMethod::HmacSha256, top::Format::Xml),
    ] {
        for layout in [Layout::Get, Layout::Post, Layout::Multipart] {
            let platform = Top::new(TOP_KEY, TOP_SECRET)
                .sign_method(sign_method)
                .format(format);
            check(
                &sandbox,
                &client(&sandbox, platform, TOP_TOKEN),
                "taobao.echo",
                layout,
            );
        }
    }
}

#[test]
fn text_survives_kuaishou_in_every_sign_method_and_layout() {
    let sandbox = Sandbox::start_blocking().unwrap();
    for sign_method in [kuaishou::SignMethod::Md5, kuaishou::SignMethod::HmacSha256] {
        for layout in [Layout::Get, Layout::Post, Layout::Multipart] {
            let platform = Kuaishou::new(KUAISHOU_KEY, KUAISHOU_SECRET).sign_method(sign_method);
            check(
                &sandbox,
                &client(&sandbox, platform, KUAISHOU_TOKEN),
                "open.echo",
                layout,
            );
        }
    }
}

#[test]
fn text_survives_zhangzhongyun() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let platform = Zhangzhongyun::new(ZHANGZHONGYUN_KEY, ZHANGZHONGYUN_SECRET);
    check(
        &sandbox,
        &client(&sandbox, platform, "unused"),
        "/partners/echo",
        Layout::Get,
    );
}

#[test]
fn text_survives_ymatou_on_both_paths() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let platform = || Ymatou::new(YMATOU_KEY, YMATOU_SECRET);
    for platform in [platform(), platform().handbook_path()] {
        check(
            &sandbox,
            &client(&sandbox, platform, YMATOU_TOKEN),
            "ymatou.echo",
            Layout::Post,
        );
    }
}
