//! How a platform joins [`Shop`].
//!
//! A [`Marketplace`] converts its rows, and makes single calls when asked. Holds, conflicts, lost
//! answers, carriers' codes and the index of SKU codes are `Shop`'s business. The built-in
//! platforms use nothing else, and `tests/examples/fifth_platform` has an outside one.

use std::fmt::{self, Display};
use std::future::ready;
use std::str::FromStr;
use std::sync::Arc;

use kaifang::{Client, Endpoint, Error, ErrorKind, Masked};

use super::row::Original;
use super::{Ability, Carrier, Line, Order, Refund, Sender, Shop, Sku, Waybill, invalid};
use crate::orders::{OrderSource, OrdersBuilder, RefundSource, Refunds};

/// A platform whose shops a [`Shop`] can run.
///
/// Only orders are required. Each other thing is refused as [`Unsupported`](ErrorKind::Unsupported)
/// unless [`endpoints`](Self::endpoints) names a method for it.
#[expect(unused_variables, reason = "the defaults' names are for implementers")]
pub trait Marketplace: OrderSource<Order: Sync> {
    /// The platform's name, as its rows show it.
    const NAME: &'static str;

    /// The codes under which it ships with carriers.
    const CARRIERS: &'static [(Carrier, &'static str)] = &[];

    /// The codes under which it gives their waybills.
    const WAYBILL_CARRIERS: &'static [(Carrier, &'static str)] = Self::CARRIERS;

    /// Into what parcels it lets an order be split.
    const SPLIT: Split = Split::Never;

    /// Whether it has [`skus_with_code`](Self::skus_with_code). If not, it needs
    /// [`all_skus`](Self::all_skus) and [`skus_of_product`](Self::skus_of_product).
    const LOOKS_UP_CODES: bool = true;

    /// The methods that it calls for this, or none if it cannot do it.
    fn endpoints(ability: Ability) -> Vec<Endpoint>;

    /// Asks for the shop's name, if the platform has a method for that.
    fn name_of(
        client: &Client<Self>,
    ) -> impl Future<Output = Result<Option<String>, Error>> + Send {
        ready(Ok(None))
    }

    /// Makes a cheap read that needs the same permission as shipping, stock or waybills do.
    fn probe(
        client: &Client<Self>,
        ability: Ability,
    ) -> impl Future<Output = Result<(), Error>> + Send {
        ready(Ok(()))
    }

    /// Converts a row. A status that is not known must become `Unknown`.
    ///
    /// `Shop` then names the shop, sums up the lines' refunds, counts the units of lines that are
    /// wholly shipped or unshipped, makes lines' ids unique, joins parcels of one number and drops
    /// blank text.
    fn convert(row: &Self::Order) -> Order;

    /// Reads one order, with its parcels and its lines' refunds.
    fn order(
        client: &Client<Self>,
        id: &str,
    ) -> impl Future<Output = Result<Self::Order, Error>> + Send;

    /// Adds what takes a further call. Only [`Shop::order`] asks for it.
    fn complete(
        client: &Client<Self>,
        order: &mut Order,
    ) -> impl Future<Output = Result<(), Error>> + Send {
        ready(Ok(()))
    }

    /// Its refunds, from [`RefundList::of`].
    fn refunds(client: &Client<Self>) -> Option<RefundList> {
        None
    }

    /// Its own list of carriers, as names and codes. It is asked for a carrier that
    /// [`CARRIERS`](Self::CARRIERS) lacks.
    fn carriers(
        client: &Client<Self>,
    ) -> impl Future<Output = Result<Vec<(String, String)>, Error>> + Send {
        ready(Ok(Vec::new()))
    }

    /// Reports one parcel as shipped. `row` has just been read, and `carrier` is the platform's code.
    fn ship(
        client: &Client<Self>,
        row: &Self::Order,
        packed: &Packed<'_>,
        carrier: &str,
        tracking_number: &str,
    ) -> impl Future<Output = Result<(), Error>> + Send {
        ready(Err(Ability::Ship.lacking(Self::NAME)))
    }

    /// The SKUs that have this code of the seller's. Others among them are ignored.
    fn skus_with_code(
        client: &Client<Self>,
        code: &str,
    ) -> impl Future<Output = Result<Vec<Sku>, Error>> + Send {
        ready(Err(Ability::Stock.lacking(Self::NAME)))
    }

    /// Every SKU of the shop.
    fn all_skus(client: &Client<Self>) -> impl Future<Output = Result<Vec<Sku>, Error>> + Send {
        ready(Err(Ability::Stock.lacking(Self::NAME)))
    }

    /// The SKUs of one product.
    fn skus_of_product(
        client: &Client<Self>,
        product_id: &str,
    ) -> impl Future<Output = Result<Vec<Sku>, Error>> + Send {
        ready(Err(Ability::Stock.lacking(Self::NAME)))
    }

    /// Sets the stock of a SKU that has just been read.
    fn set_stock(
        client: &Client<Self>,
        sku: &Sku,
        quantity: u32,
    ) -> impl Future<Output = Result<(), Error>> + Send {
        ready(Err(Ability::Stock.lacking(Self::NAME)))
    }

    /// The shop's account with one carrier. `Shop` keeps it until a waybill fails.
    fn waybill_account(
        client: &Client<Self>,
        carrier: &str,
    ) -> impl Future<Output = Result<Account, Error>> + Send {
        ready(Err(Ability::Waybill.lacking(Self::NAME)))
    }

    /// Takes one waybill, and recovers a lost answer if it can. `row` has just been read.
    fn waybill(
        client: &Client<Self>,
        row: &Self::Order,
        packed: &Packed<'_>,
        label: &Label<'_>,
    ) -> impl Future<Output = Result<Waybill, Error>> + Send {
        ready(Err(Ability::Waybill.lacking(Self::NAME)))
    }
}

/// Into what parcels a platform lets an order be split (拆单).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// An order ships as a whole.
    Never,
    /// A parcel holds whole lines.
    ByLine,
    /// A parcel holds any units.
    ByUnit,
}

/// What a parcel holds, once `Shop` has found that it may leave.
#[derive(Debug)]
#[non_exhaustive]
pub struct Packed<'a> {
    /// The order.
    pub order: &'a Order,
    /// The lines in the parcel, each with its number of units.
    pub lines: Vec<(&'a Line, u32)>,
    /// Whether that is every unit of every line of the order.
    pub is_whole: bool,
    /// Whether there is a refund on them, which the caller has chosen to override.
    pub despite_refund: bool,
}

impl Packed<'_> {
    /// The lines as a label lists them: a name, and a number of units.
    pub fn goods(&self) -> impl Iterator<Item = (&str, u32)> {
        self.lines.iter().map(|&(line, quantity)| {
            let name = line.title.as_deref().or(line.sku_code.as_deref());
            (name.unwrap_or(&line.id), quantity)
        })
    }
}

/// A shop's account with one carrier, for waybills.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Account {
    /// The addresses that parcels can be sent from. With none, the shop has no account.
    pub origins: Vec<Origin>,
    /// The URLs of the carrier's standard templates.
    pub templates: Vec<String>,
    /// The seller's id, on a platform whose waybills need it.
    pub seller_id: Option<u64>,
}

/// A sending address, exactly as the shop registered it with a carrier's branch (网点).
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Origin {
    /// The province.
    pub province: String,
    /// The city.
    pub city: String,
    /// The district.
    pub district: String,
    /// The town or street.
    pub street: Option<String>,
    /// The rest.
    pub detail: String,
    /// The branch's code.
    pub branch_code: Option<String>,
    /// The branch's name.
    pub branch_name: Option<String>,
    /// The carrier's brand.
    pub brand_code: Option<String>,
    /// The number of the shop's monthly account (月结卡号).
    pub monthly_account: Option<String>,
}

impl Origin {
    /// An address with these parts, as a reply gives them, at no branch yet.
    pub fn new(
        province: Option<String>,
        city: Option<String>,
        district: Option<String>,
        detail: Option<Masked>,
    ) -> Self {
        Self {
            province: province.unwrap_or_default(),
            city: city.unwrap_or_default(),
            district: district.unwrap_or_default(),
            detail: detail.unwrap_or_default().into(),
            ..Self::default()
        }
    }
}

/// All that a waybill needs beside the order.
#[derive(Debug)]
#[non_exhaustive]
pub struct Label<'a> {
    /// The platform's code for the carrier.
    pub carrier: &'a str,
    /// Tells the parcels of one order apart, and is the same when a request is repeated. It has up
    /// to 15 lower-case letters, digits and `_`.
    pub parcel_id: String,
    /// Who sends it.
    pub sender: &'a Sender,
    /// From where.
    pub origin: &'a Origin,
    /// The URL of the template.
    pub template: &'a str,
    /// As in the [`Account`].
    pub seller_id: Option<u64>,
    /// The carrier's product, if the caller chose one.
    pub product_code: Option<&'a str>,
    /// The carrier's own code for the seller, if the caller gave one.
    pub client_code: Option<&'a str>,
}

/// A platform's refunds, converted to the common model.
pub struct RefundList(pub(super) OrdersBuilder<Shop, Refund>);

impl RefundList {
    /// The refunds of the client's shop, each converted by `convert`.
    pub fn of<P>(client: &Client<P>, convert: fn(&P::Refund) -> Refund) -> Self
    where
        P: RefundSource<Refund: Sync>,
    {
        Self(Refunds::of(client).map_rows(move |row| {
            let mut refund = convert(&row);
            refund.settle();
            refund.original = Original::new(Arc::new(row));
            refund
        }))
    }
}

impl fmt::Debug for RefundList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Reads an id or a code that the platform takes as a number. `what` names it in the error.
pub fn number<T: FromStr>(what: &str, text: &str) -> Result<T, Error> {
    let wrong = |_| {
        invalid(format!(
            "{what} is a whole number on this platform, and {text:?} is not"
        ))
    };
    text.parse().map_err(wrong)
}

/// A value that a reply has to hold. `what` names it in the error.
pub fn needed<T>(what: &str, value: Option<T>) -> Result<T, Error> {
    value.ok_or_else(|| {
        Error::new(
            ErrorKind::Rejected,
            format!("the platform did not give {what}"),
        )
    })
}

/// One of the cipher texts that stand for an order's receiver. A platform withholds them while the
/// order must not be shipped.
pub fn cipher(text: Option<&Masked>) -> Result<Masked, Error> {
    needed(
        "the order's receiver",
        text.filter(|text| !text.expose().is_empty()).cloned(),
    )
}

/// An id or a status as text, if there is one.
pub fn text(value: Option<impl Display>) -> Option<String> {
    value.map(|value| value.to_string())
}
