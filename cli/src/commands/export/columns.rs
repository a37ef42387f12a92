//! The common columns, in words that a shop's staff can read.

use super::job::{Language, Subject};
use crate::{
    output::table::{
        Column,
        Kind::{self, Count, Text, Time, Yuan},
        Table,
    },
    platforms::Platform,
};

/// A value of the common model, then its English and its Chinese.
type Words = &'static [(&'static str, &'static str, &'static str)];

/// A member's path, its English and Chinese titles, its kind, and the words for its values.
type Row = (&'static str, &'static str, &'static str, Kind, Words);

const STATUS: Words = &[
    ("unpaid", "Unpaid", "待付款"),
    ("on_hold", "On hold", "暂不发货"),
    ("to_ship", "To ship", "待发货"),
    ("partly_shipped", "Partly shipped", "部分发货"),
    ("shipped", "Shipped", "已发货"),
    ("finished", "Finished", "已完成"),
    ("closed", "Closed", "已关闭"),
    ("unknown", "Unknown", "未知"),
];

const REFUND_STATE: Words = &[
    ("none", "None", "无"),
    ("open", "Open", "售后中"),
    ("refunded", "Refunded", "已退款"),
    ("partly_refunded", "Partly refunded", "部分退款"),
];

const REFUND_KIND: Words = &[
    ("refund", "Refund", "仅退款"),
    ("return", "Return", "退货退款"),
    ("exchange", "Exchange", "换货"),
    ("resend", "Resend", "补寄"),
    ("repair", "Repair", "维修"),
    ("price_protection", "Price protection", "价保"),
    ("unknown", "Unknown", "未知"),
];

const REFUND_STATUS: Words = &[
    ("open", "Open", "处理中"),
    ("refused", "Refused", "卖家已拒绝"),
    ("refunded", "Refunded", "已退款"),
    ("finished", "Finished", "已完成"),
    ("closed", "Closed", "已关闭"),
    ("unknown", "Unknown", "未知"),
];

const YES_OR_NO: Words = &[("true", "Yes", "是"), ("false", "No", "否")];

const SHOP: &[Row] = &[
    ("platform", "Platform", "平台", Text, &[]),
    ("shop_name", "Shop", "店铺", Text, &[]),
    ("shop", "Shop ID", "店铺 ID", Text, &[]),
];

#[rustfmt::skip]
const ORDER: &[Row] = &[
    ("id", "Order ID", "订单号", Text, &[]),
    ("status", "Status", "订单状态", Text, STATUS),
    ("refund", "Refund", "退款状态", Text, REFUND_STATE),
    ("paid", "Paid", "实付金额", Yuan, &[]),
    ("postage", "Postage", "运费", Yuan, &[]),
    ("created_at", "Created at", "下单时间", Time, &[]),
    ("paid_at", "Payment time", "付款时间", Time, &[]),
    ("ship_by", "Ship by", "最晚发货时间", Time, &[]),
    ("shipped_at", "Shipped at", "发货时间", Time, &[]),
    ("changed_at", "Changed at", "更新时间", Time, &[]),
    ("lines.id", "Line ID", "子订单号", Text, &[]),
    ("lines.sku_code", "SKU code", "商家编码", Text, &[]),
    ("lines.title", "Title", "商品名称", Text, &[]),
    ("lines.variant", "Variant", "规格", Text, &[]),
    ("lines.quantity", "Quantity", "数量", Count, &[]),
    ("lines.price", "Unit price", "单价", Yuan, &[]),
    ("lines.paid", "Line amount", "子订单金额", Yuan, &[]),
    ("lines.refund", "Line refund", "子订单退款状态", Text, REFUND_STATE),
    ("lines.gift", "Gift", "赠品", Text, YES_OR_NO),
    ("parcels.carrier", "Carrier", "快递公司", Text, &[]),
    ("parcels.tracking_number", "Tracking number", "运单号", Text, &[]),
    ("receiver.province", "Province", "省", Text, &[]),
    ("receiver.city", "City", "市", Text, &[]),
    ("receiver.district", "District", "区县", Text, &[]),
    ("buyer_note", "Buyer's message", "买家留言", Text, &[]),
    ("seller_note", "Seller's note", "卖家备注", Text, &[]),
    ("platform_status", "Platform's own code", "平台状态码", Text, &[]),
];

#[rustfmt::skip]
const REFUND: &[Row] = &[
    ("id", "Refund ID", "售后单号", Text, &[]),
    ("order_id", "Order ID", "订单号", Text, &[]),
    ("line_id", "Line ID", "子订单号", Text, &[]),
    ("kind", "Kind", "售后类型", Text, REFUND_KIND),
    ("status", "Status", "售后状态", Text, REFUND_STATUS),
    ("amount", "Amount", "退款金额", Yuan, &[]),
    ("sku_code", "SKU code", "商家编码", Text, &[]),
    ("quantity", "Quantity", "数量", Count, &[]),
    ("reason", "Reason", "原因", Text, &[]),
    ("return_tracking_number", "Return tracking number", "退货运单号", Text, &[]),
    ("created_at", "Created at", "申请时间", Time, &[]),
    ("changed_at", "Changed at", "更新时间", Time, &[]),
    ("platform_status", "Platform's own code", "平台状态码", Text, &[]),
];

pub fn table(subject: Subject, language: Language) -> Table {
    let (rows, lines) = match subject {
        Subject::Orders => (ORDER, Some("lines")),
        Subject::Refunds => (REFUND, None),
    };
    let column = |&(path, english, chinese, kind, words): &Row| Column {
        title: Some(language.pick(english, chinese)),
        words: match path {
            "platform" => Platform::all()
                .map(|platform| names(platform, language))
                .collect(),
            _ => (words.iter())
                .map(|&(value, english, chinese)| (value, language.pick(english, chinese)))
                .collect(),
        },
        is_a_total: kind == Yuan,
        ..Column::new(path, kind)
    };
    let columns = SHOP.iter().chain(rows).map(column).collect();
    Table { columns, lines }
}

fn names(platform: Platform, language: Language) -> (&'static str, &'static str) {
    let name = platform.name();
    let chinese = platform
        .declaration()
        .aliases
        .iter()
        .find(|alias| !alias.is_ascii());
    (name, language.pick(name, chinese.unwrap_or(&name)))
}
