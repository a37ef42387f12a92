//! The sandbox as seen by requests written and signed by hand, with no `kaifang` client to retry,
//! repair or refuse anything on the way.

mod caller;
mod checks;
mod faults;
mod lifetime;
mod messages;
mod oauth;
mod orders;
mod replies;
