//! What kaifang sends to TOP stays as the guide asks, though the sandbox takes more than that.

use std::collections::BTreeMap;

use kaifang::{Endpoint, File};
use kaifang_sandbox::{Received, Reply, Sandbox};

use crate::only_request;

const SYSTEM: [&str; 8] = [
    "app_key",
    "format",
    "method",
    "session",
    "sign",
    "sign_method",
    "timestamp",
    "v",
];

/// A short read, a write and an upload.
async fn requests() -> [Received; 3] {
    let sandbox = Sandbox::start().await.unwrap();
    sandbox.on_any().reply(Reply::payload(r#"{"done":true}"#));
    let client = sandbox.top();
    let call = |endpoint: Endpoint| {
        client
            .untyped(endpoint)
            .param("title", "样图 1")
            .param("n", &7)
    };
    let write = || call(Endpoint::new("taobao.write"));
    let file = File::new("a.gif", b"GIF89a".to_vec());

    call(Endpoint::new("taobao.read").idempotent())
        .call()
        .await
        .unwrap();
    let read = only_request(&sandbox);
    write().call().await.unwrap();
    let form = only_request(&sandbox);
    write().param("img", &file).call().await.unwrap();
    [read, form, only_request(&sandbox)]
}

#[tokio::test]
async fn system_parameters_are_in_the_query_with_the_time_as_text() {
    for request in requests().await {
        let (_, query) = request.target().split_once('?').unwrap();
        let query: BTreeMap<_, _> = form_urlencoded::parse(query.as_bytes()).collect();
        for name in SYSTEM {
            assert!(query.contains_key(name), "{request:?} lacks {name}");
        }
        let shape = query["timestamp"].replace(|c: char| c.is_ascii_digit(), "0");
        assert_eq!(shape, "0000-00-00 00:00:00");
        assert_eq!(query.contains_key("title"), request.verb() == "GET");
    }
}

#[tokio::test]
async fn each_text_part_of_an_upload_declares_utf_8() {
    let [_, _, upload] = requests().await;
    let body = String::from_utf8_lossy(upload.body()).to_lowercase();
    let boundary = body.lines().next().unwrap();
    let heads: Vec<_> = (body.split(boundary))
        .filter_map(|part| Some(part.split_once("\r\n\r\n")?.0.replace(' ', "")))
        .collect();
    assert_eq!(heads.len(), 3, "{body}");
    for head in heads {
        assert!(head.contains("content-disposition:form-data;"), "{head}");
        assert_ne!(
            head.contains("filename="),
            head.contains("charset=utf-8"),
            "{head}"
        );
    }
}
