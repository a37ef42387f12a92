//! Refunds, of which JD keeps two lists with different ids, states and units.
//!
//! An order that is cancelled before delivery has a [`Cancellation`]. A return, an exchange or a
//! refund after delivery is a [`Service`]. [`Refunds`](crate::orders::Refunds) reads both as one.

mod cancellation;
mod service;

use kaifang::RawJson;
use kaifang::platform::{DecodeError, Document, Node};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

pub use self::cancellation::{
    Cancellation, CancellationPage, CancellationStatus, FoundCancellation, RefundApplyQueryById,
    RefundApplyQueryPageList,
};
pub use self::service::{
    ActualRefund, AftersalesRefundGet, AscSyncList, CustomerExpect, Service, ServicePage,
    ServiceRefund, ServiceStatus,
};

/// A row of either list.
///
/// The two lists number their rows apart. So as a [`Record`](crate::orders::source::Record), a
/// service's id has `service-` before it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Refund {
    /// The refund of an order that is cancelled before delivery (售前退款).
    Cancellation(Cancellation),
    /// An after-sales service (服务单).
    Service(Service),
}

impl<'de> Deserialize<'de> for Refund {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        by_members(deserializer, |row| match row.get("serviceId") {
            Some(_) => row.decode().map(Self::Service),
            None => row.decode().map(Self::Cancellation),
        })
    }
}

/// Reads a row whose members say what it is. An untagged enum would lose a reply's tolerance.
fn by_members<'de, D: Deserializer<'de>, T>(
    deserializer: D,
    read: fn(Node<'_>) -> Result<T, DecodeError>,
) -> Result<T, D::Error> {
    let json = RawJson::deserialize(deserializer)?;
    let row = Document::json(json.as_str().as_bytes());
    row.and_then(|row| read(row.root()))
        .map_err(D::Error::custom)
}
