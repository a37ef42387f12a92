//! A stand-in for Lantern's gateway, on loopback. It is busy at first, and then answers untidily.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::Router;
use axum::extract::Path;
use axum::http::HeaderMap;
use axum::routing::post;
use sha2::{Digest, Sha256};
use tokio::net::TcpListener;

pub const SECRET: &str = "lantern-secret";

static IS_BUSY: AtomicBool = AtomicBool::new(true);

/// Returns its URL.
pub async fn start() -> std::io::Result<String> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let url = format!("http://{}", listener.local_addr()?);
    tokio::spawn(
        axum::serve(listener, Router::new().route("/v1/{method}", post(answer))).into_future(),
    );
    Ok(url)
}

async fn answer(Path(method): Path<String>, headers: HeaderMap, form: String) -> &'static str {
    let fields: BTreeMap<_, _> = form_urlencoded::parse(form.as_bytes()).collect();
    let lines: Vec<_> = fields
        .iter()
        .map(|(name, value)| format!("{name}:{value}"))
        .collect();
    let expected = hex::encode(Sha256::digest(format!(
        "{method}\n{}\n{SECRET}",
        lines.join("\n")
    )));

    if headers.get("x-sign").is_none_or(|sign| *sign != expected) {
        r#"{"ok":false,"why":"bad-sign"}"#
    } else if IS_BUSY.swap(false, Ordering::Relaxed) {
        println!("gateway: busy");
        r#"{"ok":false,"why":"busy"}"#
    } else {
        r#"{"ok":true,"result":{"id":"7104300007405429232","price":125.00,"sold_at":"","tags":null}}"#
    }
}
