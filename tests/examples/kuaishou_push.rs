//! Receives Kuaishou's pushed messages with axum.
//!
//! It serves on loopback, plays Kuaishou's part with a heartbeat, a message, its repeat and a stray
//! request, and ends.

use std::collections::HashSet;
use std::error::Error;

use axum::Router;
use axum::body::Bytes;
use axum::extract::State;
use axum::http::{Response, StatusCode};
use axum::routing::post;
use kaifang::kuaishou::push::{self, Event, Message, Push, Receiver};
use serde::Deserialize;
use tokio::net::TcpListener;
use tokio::sync::mpsc;

#[derive(Clone)]
struct Inbox {
    receiver: Receiver,
    /// A real app wants a durable queue: an acknowledged message is not sent again.
    queue: mpsc::Sender<Box<Message>>,
}

/// Kuaishou waits only 3 seconds, so this does no more than queue the message.
async fn receive(State(inbox): State<Inbox>, body: Bytes) -> Result<Response<String>, StatusCode> {
    let push = inbox
        .receiver
        .open(body)
        .map_err(|_| StatusCode::BAD_REQUEST)?;
    if let Push::Message(message) = push {
        inbox
            .queue
            .try_send(message)
            .map_err(|_| StatusCode::SERVICE_UNAVAILABLE)?;
    }
    Ok(push::acknowledgement())
}

/// A message key and a message encrypted with it.
#[derive(Deserialize)]
struct Sample {
    key: String,
    body: String,
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let sample: Sample = serde_json::from_str(include_str!("../cases/kuaishou_push.json"))?;

    let receiver = Receiver::new("ks123", &sample.key)?;
    let (queue, mut queued) = mpsc::channel(1_000);
    let app = Router::new()
        .route("/kuaishou", post(receive))
        .with_state(Inbox { receiver, queue });
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let url = format!("http://{}/kuaishou", listener.local_addr()?);
    tokio::spawn(axum::serve(listener, app).into_future());

    let kuaishou = reqwest::Client::builder().no_proxy().build()?;
    for (what, body) in [
        ("heartbeat", r#"{"test":true}"#),
        ("message", &sample.body),
        ("repeat", &sample.body),
        ("stray request", "hello"),
    ] {
        let answer = kuaishou.post(&url).body(body.to_owned()).send().await?;
        println!("{what}: {} {}", answer.status(), answer.text().await?);
    }

    queued.close();
    let mut seen = HashSet::new();
    while let Some(message) = queued.recv().await {
        if let Some(id) = message.event_id
            && !seen.insert(id)
        {
            continue;
        }
        match message.event {
            Event::OrderPlaced(order) => println!("order {} was placed", order.oid),
            _ => println!("{} happened", message.name),
        }
    }
    Ok(())
}
