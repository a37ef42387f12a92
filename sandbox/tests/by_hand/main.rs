//! The sandbox as seen by requests written and signed by hand, with no `kaifang` client to retry,
//! repair or refuse anything on the way.

mod caller;
mod checks;
mod custom;
mod faults;
mod lifetime;
mod messages;
mod misleading;
mod oauth;
mod orders;
mod real_clients;
mod refunds;
mod replies;
