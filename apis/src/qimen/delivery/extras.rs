//! What can go with a delivery: a schedule, invoices and insurance.

use kaifang::{Decimal, Masked};
use serde::{Deserialize, Serialize};

use crate::qimen::list;

/// When and how to deliver.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Requirements {
    /// 1 on a working day, 2 on a holiday, 101 the same day, 102 next morning, 103 next day, 104
    /// by appointment, 105 in two days.
    pub schedule_type: Option<u32>,
    /// The day to arrive, as `2026-12-23`.
    pub schedule_day: Option<String>,
    /// The earliest time of day, as `09:00:00`.
    pub schedule_start_time: Option<String>,
    /// The latest time of day.
    pub schedule_end_time: Option<String>,
    /// `PTPS` for ordinary, `LLPS` for chilled, `HBP` for green delivery.
    pub delivery_type: Option<String>,
}

/// An invoice (发票) to put in the parcel.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Invoice {
    /// `INVOICE` for a plain one, `VINVOICE` for VAT, `EVINVOICE` for electronic VAT.
    #[serde(rename = "type")]
    pub kind: Option<String>,
    /// Whom it is made out to (抬头).
    pub header: Option<Masked>,
    /// The sum, in yuan.
    pub amount: Option<Decimal>,
    /// What it is for, in words.
    pub content: Option<String>,
    /// What it is for, item by item. It comes before `content`.
    pub detail: Option<InvoiceDetail>,
    /// The buyer's tax number.
    pub tax_number: Option<Masked>,
}

/// What an invoice is for.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct InvoiceDetail {
    /// The items.
    #[serde(default, with = "list::item")]
    pub items: Vec<InvoiceItem>,
}

/// One line of an invoice.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct InvoiceItem {
    /// The item's name.
    pub item_name: Option<String>,
    /// The unit in which it is counted.
    pub unit: Option<String>,
    /// The price of one, in yuan.
    pub price: Option<Decimal>,
    /// How many.
    pub quantity: Option<i64>,
    /// The sum, in yuan.
    pub amount: Option<Decimal>,
}

/// Insurance on a parcel.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Insurance {
    /// Its kind.
    #[serde(rename = "type")]
    pub kind: Option<String>,
    /// The sum, in yuan.
    pub amount: Option<Decimal>,
}
