//! The shop's accounts with carriers, and the waybills that it has taken.

use std::collections::HashMap;

use crate::document::object;

/// The shop's one sending address: province, city, district and detail.
pub(crate) const SENDING_ADDRESS: [&str; 4] = ["浙江省", "杭州市", "余杭区", "仓前路8号"];
/// How many waybills the shop has bought from each carrier.
const BALANCE: usize = 100_000;

/// A carrier that the shop can take waybills from.
pub(crate) struct Account {
    /// Its code on most platforms.
    pub code: &'static str,
    /// What its waybills' numbers start with.
    pub prefix: &'static str,
    pub id: u64,
    pub name: &'static str,
}

pub(crate) static ACCOUNTS: [Account; 2] = [
    Account {
        code: "ZTO",
        prefix: "78",
        id: 500,
        name: "中通快递",
    },
    Account {
        code: "SF",
        prefix: "SF",
        id: 505,
        name: "顺丰速运",
    },
];

impl Account {
    pub const BRANCH_CODE: &str = "57120";
    pub const BRANCH_NAME: &str = "杭州仓前";

    /// The accounts with this carrier, or with any.
    pub fn all(code: Option<&str>) -> impl Iterator<Item = &'static Self> {
        ACCOUNTS
            .iter()
            .filter(move |account| code.is_none_or(|code| code == account.code))
    }

    pub fn template(&self) -> String {
        format!("https://print.example.com/template/standard/{}", self.id)
    }

    pub fn template_name(&self) -> String {
        format!("{}标准模板", self.name)
    }
}

#[derive(Clone)]
pub(crate) struct Waybill {
    pub code: String,
    pub parent: Option<String>,
    pub carrier: &'static Account,
    pub orders: Vec<String>,
    pub parcel_id: String,
    pub name: String,
    pub address: String,
    pub encrypted: bool,
}

impl Waybill {
    /// One that has no number yet, and whose label is encrypted.
    pub fn new(
        carrier: &'static Account,
        orders: Vec<String>,
        parcel_id: &str,
        (name, address): (&str, &str),
    ) -> Self {
        Self {
            code: String::new(),
            parent: None,
            carrier,
            orders,
            parcel_id: parcel_id.into(),
            name: name.into(),
            address: address.into(),
            encrypted: true,
        }
    }

    /// Holds the receiver in the clear, or in hex where a real one would be encrypted.
    pub fn print_data(&self) -> String {
        let data = object! {
            "cpCode": self.carrier.code,
            "waybillCode": &self.code,
            "recipient": object! { "name": &self.name, "address": object! { "detail": &self.address } },
        };
        let sheet = object! { "templateURL": self.carrier.template() };
        let sheet = if self.encrypted {
            sheet.with("encryptedData", hex::encode(data.to_json()))
        } else {
            sheet.with("data", data)
        };
        sheet.to_json()
    }
}

pub(crate) struct Waybills {
    by_code: HashMap<String, Waybill>,
    /// The codes taken for each order, oldest first.
    by_order: HashMap<String, Vec<String>>,
    /// How many waybills each carrier has given, and how many of them were cancelled.
    counts: HashMap<&'static str, (usize, usize)>,
    number_offset: u64,
}

impl Waybills {
    pub(super) fn new(number_offset: u64) -> Self {
        Self {
            by_code: HashMap::new(),
            by_order: HashMap::new(),
            counts: HashMap::new(),
            number_offset,
        }
    }

    /// How many have been taken from the carrier, and how many of those cancelled.
    pub fn counts(&self, carrier: &Account) -> (usize, usize) {
        self.counts.get(carrier.code).copied().unwrap_or_default()
    }

    pub fn balance(&self, carrier: &Account) -> usize {
        let (taken, cancelled) = self.counts(carrier);
        (BALANCE + cancelled).saturating_sub(taken)
    }

    pub fn next_code(&self, carrier: &Account) -> String {
        format!(
            "{}{:012}",
            carrier.prefix,
            self.number_offset + self.counts(carrier).0 as u64 + 1
        )
    }

    /// Gives it a new number.
    pub fn take(&mut self, mut waybill: Waybill) -> Waybill {
        waybill.code = self.next_code(waybill.carrier);
        self.counts.entry(waybill.carrier.code).or_default().0 += 1;
        for order in &waybill.orders {
            self.by_order
                .entry(order.clone())
                .or_default()
                .push(waybill.code.clone());
        }
        self.by_code.insert(waybill.code.clone(), waybill.clone());
        waybill
    }

    /// As [`take`](Self::take), unless that parcel of the order has a number from the carrier.
    pub fn take_once(&mut self, waybill: Waybill) -> Waybill {
        let is_it = |taken: &&Waybill| {
            taken.parcel_id == waybill.parcel_id && taken.carrier.code == waybill.carrier.code
        };
        let taken = waybill
            .orders
            .iter()
            .find_map(|order| self.of_order(order).find(is_it));
        taken.cloned().unwrap_or_else(|| self.take(waybill))
    }

    pub fn get(&self, code: &str) -> Option<&Waybill> {
        self.by_code.get(code)
    }

    pub fn find(&mut self, carrier: &str, code: &str) -> Option<&mut Waybill> {
        self.by_code
            .get_mut(code)
            .filter(|waybill| waybill.carrier.code == carrier)
    }

    /// Whether there was such a waybill.
    pub fn cancel(&mut self, carrier: &str, code: &str) -> bool {
        let Some(carrier) = self.find(carrier, code).map(|waybill| waybill.carrier) else {
            return false;
        };
        self.by_code.remove(code);
        self.counts.entry(carrier.code).or_default().1 += 1;
        true
    }

    pub fn of_order<'a>(&'a self, order: &str) -> impl Iterator<Item = &'a Waybill> + use<'a> {
        let codes = self.by_order.get(order).into_iter().flatten();
        codes.filter_map(|code| self.by_code.get(code))
    }
}
