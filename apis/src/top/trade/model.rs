//! A trade and its lines, as TOP reports them.

use kaifang::{Decimal, Masked, Timestamp};
use serde::{Deserialize, Serialize};

use super::{Flag, TradeStatus, TradeType};
use crate::top::fields;
use crate::top::refund::RefundStatus;

/// A trade (主订单). Only the fields that the request named are filled in. Money is in yuan.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Trade {
    /// The trade's id.
    pub tid: Option<u64>,
    /// How far the trade has come.
    pub status: Option<TradeStatus>,
    /// The kind of trade.
    pub r#type: Option<TradeType>,
    /// The trade's title, which is usually the shop's name.
    pub title: Option<String>,
    /// Where it was placed, such as `WAP,JHS`.
    pub trade_from: Option<String>,
    /// When the buyer checked out.
    pub created: Option<Timestamp>,
    /// When anything in it last changed.
    pub modified: Option<Timestamp>,
    /// When the buyer paid.
    pub pay_time: Option<Timestamp>,
    /// When the seller shipped.
    pub consign_time: Option<Timestamp>,
    /// When it was completed or closed.
    pub end_time: Option<Timestamp>,
    /// When TOP will move it on by itself.
    pub timeout_action_time: Option<Timestamp>,
    /// What the buyer pays.
    pub payment: Option<Decimal>,
    /// The goods at their list prices.
    pub total_fee: Option<Decimal>,
    /// Postage.
    pub post_fee: Option<Decimal>,
    /// Discounts on the trade as a whole. TOP points to
    /// [`promotion_details`](Self::promotion_details) for these.
    pub discount_fee: Option<Decimal>,
    /// The seller's manual change to the price.
    pub adjust_fee: Option<Decimal>,
    /// What has reached the seller so far.
    pub received_payment: Option<Decimal>,
    /// Import duty, on Tmall Global.
    pub order_tax_fee: Option<Decimal>,
    /// Alipay's number for the payment.
    pub alipay_no: Option<String>,
    /// The seller's nickname.
    pub seller_nick: Option<String>,
    /// The seller's own note, which often holds a changed address. Not in lists.
    pub seller_memo: Option<Masked>,
    /// The seller's own flag.
    pub seller_flag: Option<Flag>,
    /// Whether the seller has rated the buyer.
    pub seller_rate: Option<bool>,
    /// The buyer's nickname, which TOP blurs. Know a buyer by
    /// [`buyer_open_uid`](Self::buyer_open_uid).
    pub buyer_nick: Option<Masked>,
    /// The buyer's id, as this app sees it.
    pub buyer_open_uid: Option<String>,
    /// Whether the buyer left a message.
    pub has_buyer_message: Option<bool>,
    /// The buyer's message, which often holds a phone number or an address. Not in lists.
    pub buyer_message: Option<Masked>,
    /// Whether the buyer has rated the seller.
    pub buyer_rate: Option<bool>,
    /// Stands for the masked receiver (收件人ID), in a [waybill](crate::top::waybill) or a request to
    /// [decrypt](crate::top::oaid). It changes when the address does. It comes only if `fields`
    /// names `created` and the receiver's name, mobile, phone and address.
    pub oaid: Option<String>,
    /// The receiver's name, masked with `*`. To ship, use [`oaid`](Self::oaid).
    pub receiver_name: Option<Masked>,
    /// The receiver's mobile number, masked with `*`. To ship, use [`oaid`](Self::oaid).
    pub receiver_mobile: Option<Masked>,
    /// The receiver's landline, masked with `*`. To ship, use [`oaid`](Self::oaid).
    pub receiver_phone: Option<Masked>,
    /// The receiver's country.
    pub receiver_country: Option<String>,
    /// The receiver's province.
    pub receiver_state: Option<String>,
    /// The receiver's city.
    pub receiver_city: Option<String>,
    /// The receiver's district.
    pub receiver_district: Option<String>,
    /// The receiver's town or street.
    pub receiver_town: Option<Masked>,
    /// The rest of the address, masked with `*`. To ship, use [`oaid`](Self::oaid).
    pub receiver_address: Option<Masked>,
    /// The receiver's postcode.
    pub receiver_zip: Option<Masked>,
    /// The carriage chosen at checkout, such as `express`, `free` or `virtual`.
    pub shipping_type: Option<String>,
    /// Whether it ships in more than one go.
    pub is_part_consign: Option<bool>,
    /// When the seller has promised to ship. It is text, since it is not always a time. Not in
    /// lists.
    pub est_con_time: Option<String>,
    /// What is abnormal about the trade, if anything.
    pub mark_desc: Option<String>,
    /// The lines.
    pub orders: Vec<Order>,
    /// The promotions that applied. Not in lists.
    pub promotion_details: Vec<Promotion>,
}

impl Trade {
    /// The name of every field of this type, for a request's `fields`.
    pub fn fields() -> impl Iterator<Item = &'static str> {
        fields::of::<Self>()
    }
}

/// One line of a trade (子订单): some units of one SKU. Money is in yuan.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Order {
    /// The line's id. In a trade of one line it equals the trade's.
    pub oid: Option<u64>,
    /// How far the line has come. Check it before shipping: one line can close while the others go
    /// on.
    pub status: Option<TradeStatus>,
    /// The item's id.
    pub num_iid: Option<u64>,
    /// The SKU's id, if the item has SKUs.
    pub sku_id: Option<u64>,
    /// The item's category.
    pub cid: Option<u64>,
    /// The seller's own code for the item.
    pub outer_iid: Option<String>,
    /// The seller's own code for the SKU.
    pub outer_sku_id: Option<String>,
    /// The item's title.
    pub title: Option<String>,
    /// The SKU in words, such as `颜色:黑色;尺码:M`.
    pub sku_properties_name: Option<String>,
    /// The URL of the item's picture.
    pub pic_path: Option<String>,
    /// How many units.
    pub num: Option<u32>,
    /// The list price of a unit.
    pub price: Option<Decimal>,
    /// Price times units, after this line's discount and adjustment.
    pub total_fee: Option<Decimal>,
    /// What the buyer pays for the line. It includes postage only in a trade of one line.
    pub payment: Option<Decimal>,
    /// The discount on this line alone.
    pub discount_fee: Option<Decimal>,
    /// The seller's manual change to the price.
    pub adjust_fee: Option<Decimal>,
    /// What the buyer pays once the trade's discounts are shared out.
    pub divide_order_fee: Option<Decimal>,
    /// This line's share of the trade's discounts.
    pub part_mjz_discount: Option<Decimal>,
    /// The latest refund on the line.
    pub refund_id: Option<u64>,
    /// The state of that refund.
    pub refund_status: Option<RefundStatus>,
    /// The carrier's name.
    pub logistics_company: Option<String>,
    /// The tracking number (运单号), despite its name.
    pub invoice_no: Option<String>,
    /// The warehouse that ships it.
    pub store_code: Option<String>,
    /// Whether the line is a gift (赠品). Not in lists.
    pub is_free_gift: Option<bool>,
    /// The ids of its gifts' lines or, on a gift, of the lines that it goes with. Not in lists.
    pub gift_mids: Option<String>,
    /// A line that has to be shipped together with this one.
    pub bind_oid: Option<u64>,
    /// When the seller has promised to ship it, which is not always a time. Not in lists.
    pub estimate_con_time: Option<String>,
    /// When the line was shipped.
    pub consign_time: Option<Timestamp>,
    /// When the line was completed or closed.
    pub end_time: Option<Timestamp>,
}

/// A promotion that applied to a trade or to one of its lines.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Promotion {
    /// The trade or line that it applied to.
    pub id: Option<u64>,
    /// The promotion's id.
    pub promotion_id: Option<String>,
    /// Its name.
    pub promotion_name: Option<String>,
    /// Its terms.
    pub promotion_desc: Option<String>,
    /// What it took off, in yuan.
    pub discount_fee: Option<Decimal>,
    /// The gift that came with it.
    pub gift_item_name: Option<String>,
}
