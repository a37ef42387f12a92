//! Who sends a parcel, and who receives it.

use kaifang::{Error, ErrorKind, Masked};
use serde::Serialize;

use super::filled;
use crate::top::trade::Trade;

/// An address on a waybill.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Address {
    /// The province.
    pub province: String,
    /// The city.
    pub city: Option<String>,
    /// The district.
    pub district: Option<String>,
    /// The town or street.
    pub town: Option<Masked>,
    /// The rest.
    pub detail: Masked,
}

impl Address {
    /// An address with only the parts that are required.
    pub fn new(province: impl Into<String>, detail: impl Into<Masked>) -> Self {
        Self {
            province: province.into(),
            city: None,
            district: None,
            town: None,
            detail: detail.into(),
        }
    }
}

/// Who sends the parcels. Set `mobile` or `phone`: Cainiao wants one of them.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Sender {
    /// The name.
    pub name: String,
    /// One of the shop's [sending addresses](super::SendingAddress::address) with the carrier.
    pub address: Address,
    /// The mobile number.
    pub mobile: Option<Masked>,
    /// The landline.
    pub phone: Option<Masked>,
}

impl Sender {
    /// A sender with no phone yet.
    pub fn new(name: impl Into<String>, address: Address) -> Self {
        Self {
            name: name.into(),
            address,
            mobile: None,
            phone: None,
        }
    }
}

/// Who receives a parcel.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Recipient {
    /// The name, which stays masked where there is an `oaid`.
    pub name: Masked,
    /// The address, likewise.
    pub address: Address,
    /// The mobile number, likewise.
    pub mobile: Option<Masked>,
    /// The landline, likewise.
    pub phone: Option<Masked>,
    /// The trade's [`oaid`](Trade::oaid), from which Cainiao fills in what is masked.
    pub oaid: Option<String>,
    /// The id of the trade that the `oaid` came from.
    pub tid: Option<String>,
    /// Cainiao's own id for a masked receiver, in an order from outside Taobao and Tmall.
    pub caid: Option<String>,
}

impl Recipient {
    /// A receiver whose details are known in the clear. For a trade's, see [`of`](Self::of).
    pub fn new(name: impl Into<Masked>, address: Address) -> Self {
        Self {
            name: name.into(),
            address,
            mobile: None,
            phone: None,
            oaid: None,
            tid: None,
            caid: None,
        }
    }

    /// A trade's receiver, masked as it came, with its OAID.
    ///
    /// Read the trade just before, with [`Trade::fields`]: an edit of the address changes the OAID.
    /// It fails, as [`InvalidRequest`](ErrorKind::InvalidRequest), if the trade lacks a field that a
    /// waybill needs.
    pub fn of(trade: &Trade) -> Result<Self, Error> {
        let needed = |name: &str, value: Option<&str>| {
            filled(value).map(str::to_owned).ok_or_else(|| {
                let message = format!(
                    "the trade has no `{name}`, which a waybill needs: read it with `Trade::fields()`"
                );
                Error::new(ErrorKind::InvalidRequest, message)
            })
        };
        let masked = |name, value: &Option<Masked>| {
            needed(name, value.as_ref().map(Masked::expose)).map(Masked::from)
        };
        Ok(Self {
            tid: Some(needed(
                "tid",
                trade.tid.map(|tid| tid.to_string()).as_deref(),
            )?),
            oaid: Some(needed("oaid", trade.oaid.as_deref())?),
            name: masked("receiver_name", &trade.receiver_name)?,
            address: Address {
                province: needed("receiver_state", trade.receiver_state.as_deref())?,
                city: trade.receiver_city.clone(),
                district: trade.receiver_district.clone(),
                town: trade.receiver_town.clone(),
                detail: masked("receiver_address", &trade.receiver_address)?,
            },
            mobile: trade.receiver_mobile.clone(),
            phone: trade.receiver_phone.clone(),
            caid: None,
        })
    }
}
