//! The shop's accounts with carriers.

use kaifang::{Masked, open_api};
use serde::{Deserialize, Serialize};

use super::{Address, filled};

/// Lists the carriers that the shop can take waybills from, with balances and sending addresses.
#[open_api(
    platform = "top",
    method = "cainiao.waybill.ii.search",
    response = Accounts,
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct WaybillIiSearch {
    /// Only this carrier.
    pub cp_code: Option<String>,
}

/// The shop's accounts.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Accounts {
    /// One for each carrier.
    pub waybill_apply_subscription_cols: Vec<Account>,
}

/// The shop's account with one carrier.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Account {
    /// The carrier's code, such as `ZTO`.
    pub cp_code: Option<String>,
    /// Cainiao's number for the kind of carrier.
    pub cp_type: Option<i64>,
    /// The carrier's branches that serve the shop.
    pub branch_account_cols: Vec<Branch>,
}

/// The shop's account with one branch (网点) of a carrier.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Branch {
    /// The branch's code.
    pub branch_code: Option<String>,
    /// Its name.
    pub branch_name: Option<String>,
    /// Cainiao's number for its state.
    pub branch_status: Option<i64>,
    /// The carrier's brand.
    pub brand_code: Option<String>,
    /// The range that its waybills' numbers come from.
    pub segment_code: Option<String>,
    /// How many waybills are left.
    pub quantity: Option<i64>,
    /// How many have been taken.
    pub allocated_quantity: Option<i64>,
    /// How many have been printed.
    pub print_quantity: Option<i64>,
    /// How many have been cancelled.
    pub cancel_quantity: Option<i64>,
    /// The numbers of the shop's monthly accounts (月结卡号).
    pub customer_code_list: Vec<String>,
    /// The addresses that parcels can be sent from. The name is spelt as Cainiao spells it.
    pub shipp_address_cols: Vec<SendingAddress>,
    /// The added services that it offers.
    pub service_info_cols: Vec<Service>,
}

/// An address that the shop has registered with a branch.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SendingAddress {
    /// The address's id.
    pub waybill_address_id: Option<u64>,
    /// The province.
    pub province: Option<String>,
    /// The city.
    pub city: Option<String>,
    /// The district.
    pub district: Option<String>,
    /// The town or street.
    pub town: Option<Masked>,
    /// The rest.
    pub detail: Option<Masked>,
}

impl SendingAddress {
    /// The same, for a [`Sender`](super::Sender); `None` if it lacks its province or its detail.
    pub fn address(&self) -> Option<Address> {
        Some(Address {
            province: filled(self.province.as_deref())?.into(),
            city: self.city.clone(),
            district: self.district.clone(),
            town: self.town.clone(),
            detail: filled(self.detail.as_ref().map(Masked::expose))?.into(),
        })
    }
}

/// An added service, such as insurance.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Service {
    /// Its code.
    pub service_code: Option<String>,
    /// Its name.
    pub service_name: Option<String>,
    /// What it is.
    pub service_desc: Option<String>,
    /// Whether every waybill must have it.
    pub required: Option<bool>,
}
