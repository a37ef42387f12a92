//! Ten thousand calls, one in five of which meets a fault, judged by the sandbox's own records.

use std::collections::HashMap;
use std::time::Duration;

use futures_util::{StreamExt, stream};
use kaifang::{Endpoint, Error};
use kaifang_sandbox::{Fault, Reply, Sandbox};
use kaifang_tests::{Any, GATEWAYS};

const CALLS: u64 = 10_000;
const SEED: u64 = 20_261_120;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Read,
    /// A write that is safe to repeat, such as setting the stock.
    Set,
    /// A write that is not, such as adding to it.
    Add,
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn no_write_is_applied_twice_lost_or_misreported() {
    let sandbox = Sandbox::start().await.unwrap();
    sandbox.on_any().reply(Reply::payload("{}"));
    let common = [
        Fault::DropBefore,
        Fault::DropAfter,
        Fault::StatusBefore(502),
        Fault::StatusAfter(504),
        Fault::EnvelopeAfter(502),
        Fault::EmptySuccess,
        Fault::Unavailable,
        Fault::Quota,
        Fault::Slow(Duration::from_millis(30)),
    ];
    // These hold calls up for seconds, so they come more seldom.
    let rare = [
        Fault::Slow(Duration::from_secs(600)),
        Fault::Ban(Duration::from_millis(20)),
    ];
    sandbox
        .on_any()
        .at_rate(0.2, SEED)
        .faults(common.repeat(8).into_iter().chain(rare));

    let shops = GATEWAYS.map(|gateway| {
        let builder = Any::builder(gateway, sandbox.url()).daily_budget(None);
        builder
            .attempt_timeout(Duration::from_secs(2))
            .build()
            .unwrap()
            .with_token(Any::token(gateway))
    });
    let mut random = fastrand::Rng::with_seed(SEED);
    let calls = (0..CALLS).map(|id| {
        if id == CALLS / 2 {
            sandbox.skew_clock(3_600);
        }
        let (platform, kind) = (
            random.usize(..GATEWAYS.len()),
            [Kind::Read, Kind::Set, Kind::Add, Kind::Add][random.usize(..4)],
        );
        let endpoint = Endpoint::named(Any::method(
            GATEWAYS[platform],
            &format!("m{}", random.u8(..16)),
        ));
        let endpoint = if kind == Kind::Add {
            endpoint
        } else {
            endpoint.idempotent()
        };
        let call = shops[platform]
            .untyped(endpoint)
            .param("id", &id.to_string())
            .call_as::<()>();
        tokio::spawn(async move { (id, kind, call.await) })
    });
    let all = stream::iter(calls)
        .buffer_unordered(128)
        .map(Result::unwrap)
        .collect();
    let results: Vec<(u64, Kind, Result<(), Error>)> =
        tokio::time::timeout(Duration::from_secs(600), all)
            .await
            .expect("a call hangs");

    let received = sandbox.received();
    let mut applied = HashMap::<u64, u32>::new();
    for request in received.iter().filter(|request| request.took_effect()) {
        *applied
            .entry(request.params()["id"].as_str().unwrap().parse().unwrap())
            .or_default() += 1;
    }
    let (mut applied_unheard, mut failed_reads) = (0, 0);
    for (id, kind, result) in &results {
        let times = applied.get(id).copied().unwrap_or(0);
        assert!(
            *kind != Kind::Add || times <= 1,
            "call {id} was applied {times} times"
        );
        match result {
            Ok(()) => assert!(times >= 1, "call {id} was reported done but not applied"),
            Err(error) if times > 0 => {
                assert!(error.outcome_unknown(), "call {id} was applied: {error}");
            }
            Err(_) => {}
        }
        applied_unheard += u32::from(*kind == Kind::Add && result.is_err() && times == 1);
        failed_reads += u32::from(*kind == Kind::Read && result.is_err());
    }

    // The run was as rough as it claims, and retries carried most reads through it.
    let faults = received
        .iter()
        .filter(|request| request.fault().is_some())
        .count();
    assert_eq!(results.len() as u64, CALLS);
    assert!(faults >= 2_000, "{faults} faults");
    assert!(
        applied_unheard >= 200,
        "{applied_unheard} writes were applied unheard"
    );
    assert!(
        failed_reads <= 200,
        "{failed_reads} of about 2,500 reads failed"
    );
}
