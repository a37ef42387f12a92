//! The things that a shop does.

use std::fmt;

use kaifang::{Endpoint, Error, ErrorKind};

use super::Marketplace;

/// One of the things that a [`Shop`](super::Shop) does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ability {
    /// Reading orders.
    Orders,
    /// Reading refunds.
    Refunds,
    /// Shipping.
    Ship,
    /// Setting stock.
    Stock,
    /// Taking waybills.
    Waybill,
}

impl Ability {
    /// All of them.
    pub const ALL: &[Self] = &[
        Self::Orders,
        Self::Refunds,
        Self::Ship,
        Self::Stock,
        Self::Waybill,
    ];

    /// The scopes that a seller's consent needs for this, on a platform that has scopes.
    pub fn scopes<P: Marketplace>(self) -> Vec<&'static str> {
        scopes(&P::endpoints(self))
    }

    pub(super) fn lacking(self, platform: &str) -> Error {
        Error::new(
            ErrorKind::Unsupported,
            format!("{platform} has no method for {self}"),
        )
    }
}

pub(super) fn scopes(endpoints: &[Endpoint]) -> Vec<&'static str> {
    let mut scopes: Vec<_> = endpoints.iter().filter_map(Endpoint::scope).collect();
    scopes.sort_unstable();
    scopes.dedup();
    scopes
}

impl fmt::Display for Ability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Orders => "orders",
            Self::Refunds => "refunds",
            Self::Ship => "shipping",
            Self::Stock => "stock",
            Self::Waybill => "waybills",
        })
    }
}
