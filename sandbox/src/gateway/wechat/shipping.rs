//! WeChat's shipping, and its carriers.

use super::orders::{find, has_open_case};
use super::{id, number};
use crate::arguments::Arguments;
use crate::document::{Document, object};
use crate::refusal::{Outcome, Refusal};
use crate::shop::{Order, Parcel, Shop, Unshippable};

const CARRIERS: [(&str, &str); 10] = [
    ("SF", "顺丰速运"),
    ("ZTO", "中通快递"),
    ("YTO", "圆通速递"),
    ("STO", "申通快递"),
    ("YD", "韵达速递"),
    ("JTSD", "极兔速递"),
    ("JD", "京东快递"),
    ("EMS", "EMS"),
    ("YZPY", "邮政快递包裹"),
    ("DBL", "德邦快递"),
];

pub(super) fn carriers(arguments: Arguments<'_>) -> Outcome {
    arguments.flag("ewaybill_only").required()?;
    let carriers = CARRIERS.map(|(id, name)| object! { "delivery_id": id, "delivery_name": name });
    Ok(object! { "company_list": Document::list(carriers) })
}

pub(super) fn ship(arguments: Arguments<'_>, shop: &mut Shop, now: i64) -> Outcome {
    let order = find(arguments, shop)?;
    let parcels = arguments.list("delivery_list", 100)?.into_iter();
    let parcels: Vec<_> = parcels
        .map(|sent| parcel(sent, order))
        .collect::<Result<_, _>>()?;
    shop.orders.ship(order.id, parcels, now).map_err(|fault| {
        let code = match fault {
            Unshippable::Shipped => "109001",
            Unshippable::NotReady => "109000",
            Unshippable::NoSuchLine | Unshippable::Quantity => "606031",
        };
        Refusal::worded(code, fault.reason())
    })?;
    Ok(Document::Null)
}

fn parcel(sent: Arguments<'_>, order: &Order) -> Result<Parcel, Refusal> {
    if number::<u8>(sent, "deliver_type").required()? != 1 {
        return Err(Refusal::invalid(
            "deliver_type",
            "1 for goods that are not virtual",
        ));
    }
    let (carrier, waybill) = (sent.filled("delivery_id")?, sent.text("waybill_id").or("")?);
    if carrier != "OTHER" && CARRIERS.iter().all(|(code, _)| *code != carrier) {
        return Err(Refusal::invalid(
            "delivery_id",
            "a listed carrier's, or OTHER",
        ));
    }
    if waybill.is_empty()
        || !waybill
            .chars()
            .all(|it| it.is_ascii_alphanumeric() || it == '-')
    {
        return Err(Refusal::worded("606005", "快递单号不合法"));
    }
    let mut parcel = Parcel::new(carrier, waybill);
    for goods in sent.array("product_infos").or(&[])?.iter().map(Arguments) {
        let ids = (id(goods, "product_id")?, id(goods, "sku_id")?);
        let lines: Vec<_> = order
            .lines
            .iter()
            .filter(|line| (line.item, line.sku) == ids)
            .collect();
        let Some((last, others)) = lines.split_last() else {
            return Err(Refusal::worded("109000", "商品不在订单中"));
        };
        if lines.iter().any(|line| has_open_case(line)) {
            return Err(Refusal::worded("108009", "订单存在售后，不能发货"));
        }
        // Goods are named by their SKU, which a gift can share with another line.
        let mut units: u64 = number(goods, "product_cnt").required()?;
        for line in others {
            let share = units.min(line.quantity - line.shipped);
            parcel
                .lines
                .extend((share > 0).then_some((line.id, Some(share))));
            units -= share;
        }
        parcel
            .lines
            .extend((units > 0).then_some((last.id, Some(units))));
    }
    if parcel.lines.is_empty() {
        return Err(Refusal::worded("109002", "发货商品不能为空"));
    }
    Ok(parcel)
}
