//! A warehouse's questions about receivers, and the ERP's answers.

use kaifang::{Masked, Timestamp};
use serde::{Deserialize, Serialize};

use crate::qimen::list;

/// Asks for the receiver behind an OAID. Answer with a [`ReceiverAnswer`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ReceiverinfoQuery {
    /// The trade's OAID, which stands for a masked receiver.
    pub oaid: Option<String>,
    /// The ERP's code for the order.
    pub delivery_order_code: String,
    /// The code of the goods' owner (货主).
    pub owner_code: Option<String>,
    /// The warehouse's code.
    pub warehouse_code: Option<String>,
    /// What the details are needed for, as the code of a scene of decryption.
    pub scene: Option<String>,
}

/// The answer to a [`ReceiverinfoQuery`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ReceiverAnswer {
    /// The trade's OAID, which stands for a masked receiver.
    pub oaid: String,
    /// The ERP's code for the order.
    pub delivery_order_code: String,
    /// Who receives the goods.
    pub receiver_info: RevealedReceiver,
}

impl ReceiverAnswer {
    /// One with only what is required.
    pub fn new(
        oaid: impl Into<String>,
        delivery_order_code: impl Into<String>,
        receiver_info: RevealedReceiver,
    ) -> Self {
        Self {
            oaid: oaid.into(),
            delivery_order_code: delivery_order_code.into(),
            receiver_info,
        }
    }
}

/// A receiver in the clear.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct RevealedReceiver {
    /// The trade's OAID, which stands for a masked receiver.
    pub oaid: Option<String>,
    /// The name.
    pub name: Masked,
    /// The landline.
    pub tel: Option<Masked>,
    /// The mobile number.
    pub mobile: Masked,
    /// The country, in two letters.
    pub country_code: Option<String>,
    /// The province.
    pub province: String,
    /// The rest of the address.
    pub detail_address: Masked,
    /// The city.
    pub city: Option<String>,
    /// The district.
    pub district: Option<String>,
    /// The town or street.
    pub town: Option<Masked>,
}

impl RevealedReceiver {
    /// One with only what is required.
    pub fn new(
        name: impl Into<Masked>,
        mobile: impl Into<Masked>,
        province: impl Into<String>,
        detail_address: impl Into<Masked>,
    ) -> Self {
        Self {
            oaid: None,
            name: name.into(),
            tel: None,
            mobile: mobile.into(),
            country_code: None,
            province: province.into(),
            detail_address: detail_address.into(),
            city: None,
            district: None,
            town: None,
        }
    }
}

/// Asks which orders go to a receiver. Answer with an [`OrdersAnswer`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct OrderQuery {
    /// The name.
    pub name: Option<Masked>,
    /// The start of the time to search.
    pub start_time: Option<Timestamp>,
    /// Its end.
    pub end_time: Option<Timestamp>,
    /// The landline.
    pub tel: Option<Masked>,
    /// The mobile number.
    pub mobile: Option<Masked>,
    /// Why: `1001` for a buyer's question, `1002` for after-sales service.
    pub scene: Option<String>,
}

/// The answer to an [`OrderQuery`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct OrdersAnswer {
    /// The orders.
    #[serde(with = "list::order_line")]
    pub order_lines: Vec<FoundOrder>,
}

impl OrdersAnswer {
    /// One with only what is required.
    pub fn new(order_lines: impl IntoIterator<Item = FoundOrder>) -> Self {
        Self {
            order_lines: order_lines.into_iter().collect(),
        }
    }
}

/// One order that goes to that receiver.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct FoundOrder {
    /// The ERP's code for the order.
    pub delivery_order_code: String,
}

impl FoundOrder {
    /// One with only what is required.
    pub fn new(delivery_order_code: impl Into<String>) -> Self {
        Self {
            delivery_order_code: delivery_order_code.into(),
        }
    }
}
