//! Where each platform's parameters travel.

use kaifang::{Endpoint, Verb};
use kaifang_sandbox::{Reply, Sandbox};

use crate::only_request;

async fn obliging_sandbox() -> Sandbox {
    let sandbox = Sandbox::start().await.unwrap();
    sandbox.on_any().reply(Reply::payload("{}"));
    sandbox
}

#[tokio::test]
async fn a_top_read_turns_to_post_when_its_url_reaches_1024_characters() {
    let sandbox = obliging_sandbox().await;
    let client = sandbox.top();
    let send = async |letters: usize| {
        let read = client.untyped(Endpoint::new("taobao.items.onsale.get").idempotent());
        read.param("q", &"x".repeat(letters)).call().await.unwrap();
        let request = only_request(&sandbox);
        assert_eq!(request.field("q").unwrap().len(), letters);
        (sandbox.url().len() + request.target().len(), request)
    };

    let (shortest, _) = send(1).await;
    let fitting = 1 + 1023 - shortest;
    let (length, request) = send(fitting).await;
    assert_eq!((length, request.verb()), (1023, "GET"));

    let (_, request) = send(fitting + 1).await;
    assert_eq!(request.verb(), "POST");
    assert!(request.target().contains("sign=") && !request.target().contains("q=x"));
}

#[tokio::test]
async fn a_top_write_is_a_post_however_short() {
    let sandbox = obliging_sandbox().await;
    sandbox
        .top()
        .untyped("taobao.item.update.listing")
        .call()
        .await
        .unwrap();
    assert_eq!(only_request(&sandbox).verb(), "POST");
}

#[tokio::test]
async fn kuaishou_puts_param_in_the_body_of_a_post_and_the_query_of_a_get() {
    let sandbox = obliging_sandbox().await;
    for (verb, name, in_query) in [(Verb::Get, "GET", true), (Verb::Post, "POST", false)] {
        let endpoint = Endpoint::new("open.address.seller.delete").with_verb(verb);
        sandbox.kuaishou().untyped(endpoint).call().await.unwrap();
        let request = only_request(&sandbox);
        assert_eq!((request.verb(), request.field("param")), (name, Some("{}")));
        assert!(request.target().starts_with("/open/address/seller/delete?"));
        assert_eq!(request.target().contains("param="), in_query);
    }
}

#[tokio::test]
async fn an_empty_string_can_be_left_out_on_top_and_is_kept_on_kuaishou() {
    let sandbox = obliging_sandbox().await;
    sandbox
        .top()
        .untyped("taobao.any")
        .param_or("cursor", "", kaifang::Empty::Omit)
        .call()
        .await
        .unwrap();
    assert_eq!(only_request(&sandbox).field("cursor"), None);
    sandbox
        .kuaishou()
        .untyped("open.any")
        .param("cursor", "")
        .call()
        .await
        .unwrap();
    assert_eq!(
        only_request(&sandbox).field("param"),
        Some(r#"{"cursor":""}"#)
    );
}

#[tokio::test]
async fn ymatou_sends_a_new_nonce_each_time_and_no_content_without_parameters() {
    let sandbox = obliging_sandbox().await;
    let client = sandbox.ymatou();
    for _ in 0..2 {
        client
            .untyped("ymatou.logistics.companies.get")
            .call()
            .await
            .unwrap();
    }
    let received = sandbox.received();
    assert_ne!(
        received[0].field("nonce_str"),
        received[1].field("nonce_str")
    );
    assert_eq!(received[0].field("biz_content"), None);
}
