//! What orders of several kinds hold.

use kaifang::Masked;
use serde::{Deserialize, Serialize};

/// Who sends or receives goods.
///
/// For a trade's receiver, give the name, mobile and address masked, as they came, and set `oaid`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Party {
    /// The firm.
    pub company: Option<String>,
    /// The name.
    pub name: Masked,
    /// The postcode.
    pub zip_code: Option<Masked>,
    /// The landline.
    pub tel: Option<Masked>,
    /// The mobile number.
    pub mobile: Masked,
    /// For a receiver, the kind of identity paper: `1` an identity card, `2` an officer's, `3` a
    /// passport, `4` another.
    pub id_type: Option<String>,
    /// For a receiver, that paper's number.
    pub id_number: Option<Masked>,
    /// The email address.
    pub email: Option<Masked>,
    /// The country, in two letters.
    pub country_code: Option<String>,
    /// The province.
    pub province: String,
    /// The city.
    pub city: String,
    /// The district.
    pub area: Option<String>,
    /// The town or street.
    pub town: Option<Masked>,
    /// The rest of the address.
    pub detail_address: Masked,
    /// For a delivery's receiver, the trade's OAID, which stands for what is masked.
    pub oaid: Option<String>,
    /// A mark of privacy on a delivery's receiver. Its description gives no values.
    pub privacy: Option<String>,
    /// For a stock-out order, the number of an identity paper.
    pub id: Option<Masked>,
}

impl Party {
    /// One with only what is required.
    pub fn new(
        name: impl Into<Masked>,
        mobile: impl Into<Masked>,
        province: impl Into<String>,
        city: impl Into<String>,
        detail_address: impl Into<Masked>,
    ) -> Self {
        Self {
            company: None,
            name: name.into(),
            zip_code: None,
            tel: None,
            mobile: mobile.into(),
            id_type: None,
            id_number: None,
            email: None,
            country_code: None,
            province: province.into(),
            city: city.into(),
            area: None,
            town: None,
            detail_address: detail_address.into(),
            oaid: None,
            privacy: None,
            id: None,
        }
    }
}

/// An order that another belongs with.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct RelatedOrder {
    /// Its kind: `CG` a purchase, `DB` a transfer, `CK` outbound, `RK` inbound.
    pub order_type: Option<String>,
    /// Its code.
    pub order_code: Option<String>,
}
