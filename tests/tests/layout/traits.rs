//! What the public types implement. A loss here shows as an error at compile time.

use std::cell::Cell;
use std::fmt::Debug;

use kaifang::oauth::{Lengthens, Renewals, TokenEvent, TokenEventKind};
use kaifang::store::{MySqlStore, PostgresStore, StoreKey};
use kaifang::top::spi;
use kaifang::{Client, Douyin, EpochSeconds, Pinduoduo, Qimen, QimenCloud, Top, douyin};
use kaifang_apis::orders::source::{By, Listing, Paging, Query, Rules};
use kaifang_sandbox::custom;

const fn handle<T: Debug + Clone + Send + Sync>() {}
const fn value<T: Debug + Clone + Eq + Send + Sync>() {}

const _: () = {
    handle::<(Douyin, Pinduoduo, Qimen, QimenCloud)>();
    handle::<(MySqlStore, PostgresStore, StoreKey, Renewals, TokenEvent)>();
    handle::<(spi::Receiver, douyin::push::Receiver, custom::Tokens)>();
    value::<(EpochSeconds, Lengthens, TokenEventKind)>();
    value::<(spi::Answers, spi::Call, douyin::push::Message)>();
    value::<(By, Listing<u64>, Paging, Query, Rules)>();
    value::<(custom::Reason, custom::Refusal)>();
};

#[test]
fn epoch_seconds_parses_what_it_displays() {
    let time: EpochSeconds = serde_json::from_str("1795138200").unwrap();
    assert_eq!(time.to_string().parse().ok(), Some(time));
}

#[test]
fn a_token_hook_may_own_what_threads_cannot_share() {
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    let count = Cell::new(0);
    let builder = Client::builder(Top::new("key", "secret"));
    let builder = builder.on_token_event(move |_| count.set(count.get() + 1));
    assert!(shared(builder).build().is_ok());
}
