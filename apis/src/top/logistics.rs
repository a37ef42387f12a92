//! Carriers and shipping (物流, 发货).

use std::iter;

use kaifang::{open_api, open_enum};
use serde::{Deserialize, Serialize, Serializer};

use super::fields;

/// Lists the carriers, whose codes a shipment needs.
#[open_api(
    platform = "top",
    method = "taobao.logistics.companies.get",
    response = Companies,
    marks = ["logistics_companies!"],
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LogisticsCompaniesGet {
    /// The fields to fill in, such as [`Company::fields`].
    #[open_api(max_items = 20)]
    pub fields: Vec<String>,
    /// Only the carriers that Taobao recommends.
    pub is_recommended: Option<bool>,
    /// Among those, only the ones that are booked in this way.
    pub order_mode: Option<OrderMode>,
}

/// How a carrier is booked.
#[open_enum(rename_all = "snake_case")]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderMode {
    /// By the seller, outside Taobao.
    Offline,
    /// Through Taobao.
    Online,
    /// In both ways.
    All,
}

/// Some carriers.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Companies {
    /// The carriers.
    pub logistics_companies: Vec<Company>,
}

/// A carrier. Only the fields that the request named are filled in.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Company {
    /// The carrier's id.
    pub id: Option<u64>,
    /// Its code, such as `ZJS`, for a [`Package`].
    pub code: Option<String>,
    /// Its short name.
    pub name: Option<String>,
    /// A regular expression that its tracking numbers match.
    pub reg_mail_no: Option<String>,
}

impl Company {
    /// The name of every field of this type, for a request's `fields`.
    pub fn fields() -> impl Iterator<Item = &'static str> {
        fields::of::<Self>()
    }
}

/// Marks a trade as shipped with a carrier that the seller booked (自己联系发货).
///
/// ```no_run
/// use kaifang_apis::top::logistics::{AscpLogisticsOfflineSend, Package};
///
/// # async fn ship(shop: kaifang::Client<kaifang::Top>, tid: u64) -> Result<(), kaifang::Error> {
/// AscpLogisticsOfflineSend::new(tid)
///     .consign_pkgs([Package::new("ZTO", "78123456789012")])
///     .call(&shop)
///     .await?;
/// # Ok(())
/// # }
/// ```
#[open_api(
    platform = "top",
    method = "alibaba.ascp.logistics.offline.send",
    response = (),
    flag = "result.success",
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct AscpLogisticsOfflineSend {
    /// The trade's id.
    pub tid: u64,
    /// The packages.
    #[open_api(max_items = 999)]
    pub consign_pkgs: Option<Vec<Package>>,
    /// The ids of the lines to ship, with commas between, if a plain shipment is not for all. For
    /// any other [`ConsignType`], each package's [`goods`](Package::goods) take its place.
    #[open_api(max_len = 1000)]
    pub sub_tid: Option<String>,
    /// The kind of shipment; plain if left out.
    pub consign_type: Option<ConsignType>,
    /// Whether each line is now shipped in part or in full.
    #[open_api(serialize_with = ConsignStatus::as_list)]
    pub consign_status: Option<ConsignStatus>,
    /// The pick-up address, from the seller's address book; the default one if left out.
    pub sender_id: Option<u64>,
    /// The return address, likewise.
    pub cancel_id: Option<u64>,
    /// Serial numbers and the like, as in `identCode=line:code,code;machineCode=line:code`.
    pub feature: Option<String>,
}

/// One package of a shipment.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Package {
    /// The carrier's [`code`](Company::code).
    pub company_code: String,
    /// The tracking number.
    pub out_sid: String,
    /// The tracking number of this piece, under a master waybill.
    pub sub_out_sid: Option<String>,
    /// What it holds, unless the shipment is [`ConsignType::Plain`].
    pub goods: Option<Vec<Goods>>,
}

impl Package {
    /// A package with a carrier's code and its tracking number.
    pub fn new(company_code: impl Into<String>, out_sid: impl Into<String>) -> Self {
        Self {
            company_code: company_code.into(),
            out_sid: out_sid.into(),
            sub_out_sid: None,
            goods: None,
        }
    }
}

/// Units of one line inside a package.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Goods {
    /// The line's id.
    pub sub_tid: String,
    /// How many units, at least 1; all of them if left out.
    pub num: Option<u32>,
    /// What they are; ordinary goods if left out.
    pub item_type: Option<GoodsType>,
    /// For a part of a bundle, its item's id.
    pub comp_item_id: Option<String>,
    /// For a part of a bundle, its SKU's id.
    pub comp_sku_id: Option<String>,
}

impl Goods {
    /// Every unit of the line with this [`oid`](super::trade::Order::oid).
    pub fn new(oid: u64) -> Self {
        Self {
            sub_tid: oid.to_string(),
            num: None,
            item_type: None,
            comp_item_id: None,
            comp_sku_id: None,
        }
    }
}

/// What the goods in a package are.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum GoodsType {
    /// Goods or a gift that the trade lists.
    Ordinary = 0,
    /// A gift that only the seller's system knows of.
    SellersGift = 1,
    /// A part of a bundle (成分品).
    Component = 2,
}

/// The kind of shipment.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConsignType {
    /// Whole lines.
    Plain = 0,
    /// Whatever each package's `goods` say, down to part of a line.
    Itemized = 1,
    /// Nothing new: a partly shipped trade becomes fully shipped.
    Complete = 2,
    /// Goods sent again (补发).
    Reship = 3,
}

/// How much of a line has been shipped, and of any others added with [`and`](Self::and).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ConsignStatus {
    /// The line's id.
    pub sub_tid: String,
    /// Whether more of it is to follow.
    pub is_part_consign: bool,
    others: Vec<(String, bool)>,
}

#[derive(Serialize)]
struct LineStatus<'a> {
    sub_tid: &'a str,
    is_part_consign: bool,
}

impl ConsignStatus {
    /// Says of the line with this [`oid`](super::trade::Order::oid) whether more is to follow.
    pub fn new(oid: u64, is_part_consign: bool) -> Self {
        Self {
            sub_tid: oid.to_string(),
            is_part_consign,
            others: Vec::new(),
        }
    }

    /// Says the same of another line.
    #[must_use]
    pub fn and(mut self, oid: u64, is_part_consign: bool) -> Self {
        self.others.push((oid.to_string(), is_part_consign));
        self
    }

    fn lines(&self) -> Vec<LineStatus<'_>> {
        let others = self.others.iter().map(|(id, is_part)| (id, *is_part));
        let lines = iter::once((&self.sub_tid, self.is_part_consign)).chain(others);
        lines
            .map(|(sub_tid, is_part_consign)| LineStatus {
                sub_tid,
                is_part_consign,
            })
            .collect()
    }

    /// TOP takes a list, even of one line.
    #[expect(clippy::ref_option, reason = "it is given a reference to the field")]
    fn as_list<S: Serializer>(status: &Option<Self>, serializer: S) -> Result<S::Ok, S::Error> {
        status.as_ref().map(Self::lines).serialize(serializer)
    }
}

/// An object for one line, and a list for several.
impl Serialize for ConsignStatus {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.lines().as_slice() {
            [line] => line.serialize(serializer),
            lines => lines.serialize(serializer),
        }
    }
}
