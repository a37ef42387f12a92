//! An empty text or list, which some platforms would take as not given.

use std::collections::BTreeMap;

use kaifang::{Empty, Error, ErrorKind, Pinduoduo, Qimen, SignedRequest, Top, open_api};
use kaifang_sandbox::Sandbox;
use kaifang_sandbox::credentials::{
    PINDUODUO_TOKEN, TOP_KEY, TOP_SECRET, TOP_TOKEN, ZHANGZHONGYUN_KEY, ZHANGZHONGYUN_SECRET,
};
use kaifang_tests::clients::{builder, pinduoduo};
use serde::Serialize;

use crate::wire::{Gateway, noon, sent, sign};

const NO_IDS: [u64; 0] = [];

#[open_api(platform = "top", method = "taobao.a")]
struct OnTop<T> {
    sub_tid: T,
}

fn assert_refused(signed: Result<SignedRequest, Error>, name: &str) {
    let error = signed.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidRequest);
    let said = format!("`{name}` cannot be sent: it is empty");
    assert!(error.message().contains(&said), "{error}");
}

#[test]
fn an_empty_value_that_the_platform_would_drop_is_refused() {
    #[open_api(platform = "top", method = "taobao.a")]
    struct Search {
        #[open_api(flatten)]
        more: BTreeMap<&'static str, &'static str>,
    }

    assert_refused(sign(&OnTop::new(NO_IDS)), "sub_tid");
    assert_refused(sign(&OnTop::new(Some(""))), "sub_tid");
    assert_refused(sign(&OnTop::new([""])), "sub_tid");
    assert_refused(sign(&OnTop::new([None::<u64>])), "sub_tid");
    assert_refused(sign(&Search::new([("nick", "")].into())), "nick");
    assert_refused(
        Top::shop().untyped("a.b").param("nick", "").sign(noon()),
        "nick",
    );

    let pinduoduo = kaifang::Client::builder(Pinduoduo::new("key", "secret"))
        .build()
        .unwrap();
    let request = pinduoduo
        .with_token("token")
        .untyped("pdd.a")
        .param("note", "");
    assert_refused(request.sign(noon()), "note");
}

#[test]
fn in_xml_an_empty_list_is_refused_omitted_or_one_empty_element() {
    let qimen = kaifang::Client::builder(Qimen::new("key", "secret", "c1"))
        .build()
        .unwrap();
    let request = || qimen.untyped("taobao.qimen.a").param("remark", "");
    assert_refused(request().param("codes", &NO_IDS).sign(noon()), "codes");
    for (empty, xml) in [
        (Empty::Omit, "<request><remark></remark></request>"),
        (
            Empty::Send,
            "<request><remark></remark><codes></codes></request>",
        ),
    ] {
        let signed = request()
            .param_or("codes", &NO_IDS, empty)
            .sign(noon())
            .unwrap();
        assert!(signed.body().ends_with(xml.as_bytes()), "{empty:?}");
    }
}

#[test]
fn an_empty_value_inside_a_parameter_is_sent() {
    assert_eq!(
        sent(&OnTop::new(BTreeMap::from([("a", NO_IDS.to_vec())]))),
        r#"sub_tid={"a":[]}"#
    );
}

#[test]
fn a_field_can_say_to_omit_or_to_send_it() {
    #[open_api(platform = "top", method = "taobao.a")]
    #[derive(Serialize)]
    struct Flat {
        #[open_api(empty = "omit")]
        ids: Vec<u64>,
        #[open_api(empty = "send")]
        memo: Option<String>,
        #[serde(skip_serializing_if = "String::is_empty")]
        nick: String,
    }
    #[open_api(platform = "kuaishou", method = "open.a")]
    #[derive(Serialize)]
    struct Json {
        #[open_api(empty = "omit")]
        #[serde(skip_serializing_if = "Vec::is_empty")]
        ids: Vec<u64>,
        #[open_api(empty = "omit")]
        nick: String,
        memo: String,
    }

    assert_eq!(sent(&Flat::new(NO_IDS, "")), "");
    assert_eq!(sent(&Flat::new(NO_IDS, "").memo("")), "memo=");
    assert_eq!(
        sent(&Flat::new([1], "a").memo("b")),
        "ids=1\nmemo=b\nnick=a"
    );
    assert_eq!(sent(&Json::new(NO_IDS, "", "")), r#"{"memo":""}"#);
    assert_eq!(
        sent(&Json::new([1], "[]", "")),
        r#"{"ids":[1],"nick":"[]","memo":""}"#
    );
}

#[test]
fn the_first_cursor_of_a_list_is_left_out() {
    #[derive(serde::Deserialize)]
    struct Page {
        ids: Vec<u64>,
        next: Option<String>,
    }
    #[open_api(
        platform = "top",
        method = "taobao.a",
        response = Page,
        paged(rows = ids, item = u64, cursor = cursor, next = next)
    )]
    struct List {
        cursor: String,
    }

    assert_eq!(sent(&List::new("")), "");
    assert_eq!(sent(&List::new("a")), "cursor=a");
}

#[tokio::test]
async fn an_empty_value_that_is_sent_is_signed_as_each_gateway_expects() {
    async fn send<P: kaifang::Platform>(shop: kaifang::Client<P>, method: &str) {
        let request = shop.untyped(method).param_or("memo", "", Empty::Send);
        request.call().await.unwrap();
    }

    let sandbox = Sandbox::start().await.unwrap();
    let top = builder(Top::new(TOP_KEY, TOP_SECRET), &sandbox)
        .build()
        .unwrap();
    send(top.with_token(TOP_TOKEN), "taobao.time.get").await;
    let mall = builder(pinduoduo(), &sandbox).build().unwrap();
    send(mall.with_token(PINDUODUO_TOKEN), "pdd.mall.info.get").await;
    let novels = kaifang::Zhangzhongyun::new(ZHANGZHONGYUN_KEY, ZHANGZHONGYUN_SECRET);
    let novels = builder(novels, &sandbox).build().unwrap();
    send(novels, "/partners/channel/channels/list").await;

    let received = sandbox.received();
    let memos: Vec<_> = received.iter().map(|call| call.field("memo")).collect();
    assert_eq!(memos, [Some(""); 3]);
}

#[test]
fn an_empty_map_is_omitted_as_serde_would() {
    #[open_api(platform = "kuaishou", method = "open.a")]
    #[derive(Serialize)]
    struct Update {
        #[open_api(empty = "omit")]
        #[serde(skip_serializing_if = "BTreeMap::is_empty")]
        props: BTreeMap<String, String>,
        tags: BTreeMap<String, String>,
    }

    assert_eq!(sent(&Update::new([].into(), [].into())), r#"{"tags":{}}"#);
}
