//! TOP's consume loop.

use std::future::{pending, ready};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use kaifang::ErrorKind;
use kaifang_apis::top::message::{Consumer, Message};
use kaifang_sandbox::{Fault, Received, Reply, Sandbox};
use tokio::sync::Notify;
use tokio::time::{sleep, timeout};

use crate::sandboxed;

const CONSUME: &str = "taobao.tmc.messages.consume";
const CONFIRM: &str = "taobao.tmc.messages.confirm";
const FOREVER: Duration = Duration::from_secs(3600);

/// A queue of `count` messages, which come again after `redelivery` unless confirmed.
async fn queue(count: usize, redelivery: Duration) -> (Sandbox, Vec<u64>) {
    let sandbox = Sandbox::builder()
        .redeliver_after(redelivery)
        .start()
        .await
        .unwrap();
    let ids = (0..count)
        .map(|n| sandbox.publish("taobao_trade_TradeBuyerPay", format!(r#"{{"tid":{n}}}"#)))
        .collect();
    (sandbox, ids)
}

fn consumer(sandbox: &Sandbox) -> Consumer {
    Consumer::new(&sandboxed::top(sandbox)).pause(Duration::from_millis(1))
}

fn calls(sandbox: &Sandbox, method: &str) -> Vec<Received> {
    let mut calls = sandbox.received();
    calls.retain(|call| call.method() == method);
    calls
}

async fn when(condition: impl Fn() -> bool) {
    let wait = async {
        while !condition() {
            sleep(Duration::from_millis(2)).await;
        }
    };
    timeout(Duration::from_secs(60), wait)
        .await
        .expect("the loop is stuck");
}

async fn drained(sandbox: &Sandbox) {
    when(|| sandbox.unconfirmed().is_empty()).await;
}

/// A handler that always succeeds, and notes each message's id.
fn record(seen: &mut Vec<u64>) -> impl FnMut(Message) -> std::future::Ready<Result<(), String>> {
    |message| {
        seen.extend(message.id);
        ready(Ok(()))
    }
}

#[tokio::test]
async fn each_message_is_handled_in_order_and_confirmed_in_its_group() {
    let (sandbox, ids) = queue(450, FOREVER).await;
    let mut seen = Vec::new();

    let consumer = consumer(&sandbox).group_name("east").quantity(200);
    consumer
        .run(record(&mut seen), drained(&sandbox))
        .await
        .unwrap();

    assert_eq!(seen, ids);
    for call in sandbox.received() {
        assert_eq!(call.params()["group_name"], "east");
        assert_eq!(call.token(), None);
    }
}

#[tokio::test]
async fn a_message_is_confirmed_only_after_its_handler_has_succeeded() {
    let (sandbox, ids) = queue(3, Duration::ZERO).await;
    let mut seen = Vec::new();
    let fail_the_second_twice = |message: Message| {
        let id = message.id.unwrap();
        assert!(sandbox.unconfirmed().contains(&id));
        seen.push(id);
        ready(if id == ids[1] && seen.len() < 5 {
            Err("the database is down")
        } else {
            Ok(())
        })
    };

    consumer(&sandbox)
        .run(fail_the_second_twice, drained(&sandbox))
        .await
        .unwrap();

    assert_eq!(seen, [ids[0], ids[1], ids[2], ids[1], ids[1]]);
}

#[tokio::test]
async fn stopping_lets_the_handler_finish_and_confirms_only_what_was_handled() {
    let (sandbox, ids) = queue(3, FOREVER).await;
    let stop = Notify::new();
    let handler = |_| async {
        stop.notify_one();
        sleep(Duration::from_millis(10)).await;
        Ok::<(), String>(())
    };

    consumer(&sandbox)
        .run(handler, stop.notified())
        .await
        .unwrap();

    assert_eq!(sandbox.unconfirmed(), ids[1..]);
}

#[tokio::test]
async fn the_loop_pauses_when_nothing_comes_or_nothing_succeeds_and_can_be_stopped_there() {
    for count in [0, 1] {
        let (sandbox, _) = queue(count, Duration::ZERO).await;
        let stop = async {
            when(|| !sandbox.received().is_empty()).await;
            sleep(Duration::from_millis(100)).await;
        };

        consumer(&sandbox)
            .pause(FOREVER)
            .run(|_| ready(Err("no")), stop)
            .await
            .unwrap();

        assert_eq!(sandbox.received().len(), 1);
    }
}

#[tokio::test]
async fn passing_failures_are_waited_out_and_no_confirmation_is_forgotten() {
    let (sandbox, ids) = queue(3, FOREVER).await;
    for method in [CONSUME, CONFIRM] {
        for fault in [
            Fault::Unavailable,
            Fault::StatusBefore(502),
            Fault::DropBefore,
        ] {
            sandbox.on(method).once().fault(fault);
        }
        sandbox
            .on(method)
            .once()
            .reply(Reply::raw(200, [], "<html>busy</html>"));
    }
    let mut seen = Vec::new();

    consumer(&sandbox)
        .run(record(&mut seen), drained(&sandbox))
        .await
        .unwrap();

    assert_eq!(seen, ids);
}

#[tokio::test]
async fn a_refused_confirmation_does_not_block_the_queue() {
    let (sandbox, ids) = queue(1, Duration::ZERO).await;
    sandbox
        .on(CONFIRM)
        .once()
        .reply(Reply::payload(r#"{"is_success":false}"#));
    let mut seen = Vec::new();

    consumer(&sandbox)
        .run(record(&mut seen), drained(&sandbox))
        .await
        .unwrap();

    assert_eq!(seen, [ids[0], ids[0]]);
}

#[tokio::test]
async fn a_failure_that_cannot_pass_ends_the_loop() {
    let (sandbox, _) = queue(1, FOREVER).await;
    sandbox
        .on(CONSUME)
        .reply(Reply::error(11, "Insufficient isv permissions"));

    let error = consumer(&sandbox)
        .run(record(&mut Vec::new()), pending::<()>())
        .await
        .unwrap_err();

    assert_eq!(error.kind(), ErrorKind::Permission);
    assert_eq!(calls(&sandbox, CONSUME).len(), 1);
}

#[tokio::test]
async fn the_loop_can_be_spawned() {
    let (sandbox, _) = queue(2, FOREVER).await;
    let (stop, stopped) = tokio::sync::oneshot::channel();
    let count = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&count);
    let handler = move |_| {
        counter.fetch_add(1, Ordering::Relaxed);
        ready(Ok::<(), String>(()))
    };

    let task = tokio::spawn(consumer(&sandbox).run(handler, stopped));
    drained(&sandbox).await;
    stop.send(()).unwrap();

    task.await.unwrap().unwrap();
    assert_eq!(count.load(Ordering::Relaxed), 2);
}
