//! Shops' grants: where they are kept, and when and by whom they are refreshed.

mod client;
mod consent;
mod info;
mod issue;
mod record;
mod renewal;
mod saving;
mod shop;
mod shops;

pub use self::consent::{Consent, ConsentBuilder, check_state};
pub use self::info::ShopInfo;
pub(crate) use self::shop::Shop;
pub(crate) use self::shops::Shops;
