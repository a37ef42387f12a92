//! The limits on what is read, and redirects.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use kaifang::ErrorKind;
use kaifang_sandbox::{Gateway, Reply};
use kaifang_tests::Any;

use crate::Rig;

fn gzip(body: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(body).unwrap();
    encoder.finish().unwrap()
}

fn envelope_of(size: usize) -> Vec<u8> {
    let mut body = br#"{"result":1}"#.to_vec();
    body.resize(size, b' ');
    body
}

#[tokio::test]
async fn a_reply_is_read_up_to_the_limit_with_or_without_gzip() {
    const LIMIT: usize = 300_000;
    let rig = Rig::with(Gateway::Kuaishou, |builder| builder.max_reply_size(LIMIT)).await;
    for (size, fits) in [(LIMIT, true), (LIMIT + 1, false)] {
        let plain = Reply::raw(200, [], envelope_of(size));
        let compressed = Reply::raw(
            200,
            [("content-encoding", "gzip")],
            gzip(&envelope_of(size)),
        );
        for reply in [plain, compressed] {
            rig.next_call().reply(reply);
            match rig.read().await {
                Ok(_) => assert!(fits),
                Err(error) => assert!(
                    !fits
                        && error.kind() == ErrorKind::Decode
                        && error.message().contains("300000 bytes")
                ),
            }
        }
    }
    assert_eq!(rig.arrivals(), 4);
}

#[tokio::test]
async fn a_gzip_bomb_is_refused_at_the_default_limit() {
    let rig = Rig::new(Gateway::Kuaishou).await;
    // Members joined end to end make one stream: here, ten gigabytes.
    let bomb = gzip(&vec![b' '; 10_000_000]).repeat(1_000);
    rig.next_call().reply(Reply::raw(
        200,
        [("content-encoding", "gzip")],
        &bomb[..bomb.len().min(30_000_000)],
    ));
    assert!(
        rig.read()
            .await
            .unwrap_err()
            .message()
            .contains("33554432 bytes")
    );
}

#[tokio::test]
async fn hostile_bodies_are_refused_by_name() {
    let deep = format!(r#"{{"x_response":{}}}"#, "[".repeat(100_000));
    let entities = r#"<!DOCTYPE x [<!ENTITY a "aaaa">]><x_response>&a;</x_response>"#;
    let rig = Rig::new(Gateway::Top).await;
    for (reply, cause) in [
        (Reply::raw(200, [], deep), "128"),
        (Reply::raw(200, [], entities), "document type"),
        (
            Reply::raw(200, [("content-encoding", "gzip")], "not gzip"),
            "gzip",
        ),
    ] {
        rig.next_call().reply(reply);
        let error = rig.read().await.unwrap_err();
        assert!(
            error.kind() == ErrorKind::Decode && error.message().contains(cause),
            "{error}"
        );
    }
}

#[tokio::test]
async fn the_users_own_client_is_used_and_a_redirect_that_it_follows_fails_the_call() {
    let own = reqwest::Client::builder()
        .no_proxy()
        .user_agent("their-erp")
        .build()
        .unwrap();
    let rig = Rig::with(Gateway::Top, |builder| builder.http_client(own)).await;
    rig.read().await.unwrap();
    assert_eq!(
        rig.sandbox.received()[0].header("user-agent"),
        Some("their-erp")
    );

    let location = format!(
        "{}{}",
        rig.sandbox.url(),
        rig.sandbox.received()[0].target()
    );
    rig.next_call()
        .reply(Reply::raw(302, [("location", &*location)], ""));
    let error = rig
        .shop
        .untyped(Any::method(Gateway::Top, "other"))
        .call()
        .await
        .unwrap_err();
    assert!(error.message().contains("followed a redirect"), "{error}");
}

#[tokio::test]
async fn a_write_is_not_sent_again_when_a_redirect_leads_nowhere() {
    let (_socket, port) = crate::closed_port();
    let location = format!("http://127.0.0.1:{port}/");
    let settings = || reqwest::Client::builder().no_proxy();
    let following = Rig::with(Gateway::Top, |builder| {
        builder.http_client(settings().build().unwrap())
    })
    .await;
    let tamed = Rig::with(Gateway::Top, |builder| builder.http_settings(settings())).await;
    for (rig, kind) in [
        (following, ErrorKind::Transport),
        (tamed, ErrorKind::Rejected),
    ] {
        rig.sandbox
            .on_any()
            .reply(Reply::raw(302, [("location", &*location)], ""));
        let error = rig.write().await.unwrap_err();
        assert_eq!(
            (error.kind(), error.outcome_unknown(), rig.arrivals()),
            (kind, true, 1)
        );
    }
}

#[tokio::test]
async fn a_write_whose_connection_never_opened_is_known_not_to_have_run() {
    // It takes connections, and never answers a handshake.
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("https://{}", listener.local_addr().unwrap());
    let settings = reqwest::Client::builder().no_proxy().tls_certs_only([]);
    let app = Any::builder(Gateway::Top, &url)
        .http_settings(settings)
        .deadline(std::time::Duration::from_secs(2))
        .build()
        .unwrap();
    let error = app.untyped("taobao.ship").call().await.unwrap_err();
    assert_eq!(
        (error.kind(), error.outcome_unknown()),
        (ErrorKind::Transport, false),
        "{error}"
    );
}
