//! A range of orders is read whole, where the platform has orders.

use std::time::Duration;

use kaifang::Timestamp;
use kaifang_sandbox::Sandbox;
use kaifang_tests::SUBJECTS;

#[tokio::test]
async fn a_range_gives_each_of_its_orders_once_and_no_other() {
    let start =
        Timestamp::from_unix_millis((Timestamp::now().unix_millis() / 1_000 - 7_200) * 1_000)
            .unwrap();
    let at = |second| start.checked_add(Duration::from_secs(second)).unwrap();
    for subject in SUBJECTS {
        let Some(read) = subject.orders else { continue };
        let sandbox = Sandbox::start().await.unwrap();
        let orders = sandbox.orders(subject.gateway);
        orders.clear();
        let all: Vec<_> = (0..260).map(|index| orders.add(at(index * 10))).collect();

        let mut ids = read(sandbox.url(), at(50)..at(2_550)).await.unwrap();
        ids.sort_unstable();
        assert_eq!(ids, all[5..255], "{:?}", subject.gateway);
    }
}
