//! WeChat's products and their stock. All are on sale.

use super::{id, lists, number};
use crate::arguments::Arguments;
use crate::document::{Document, object};
use crate::refusal::{Outcome, Refusal};
use crate::shop::{Item, Shop, Sku};

const ON_SALE: u8 = 5;

fn refused(message: &str) -> Refusal {
    Refusal::worded("10020054", message)
}

pub(super) fn list(arguments: Arguments<'_>, shop: &Shop) -> Outcome {
    let is_listed = number(arguments, "status").or(ON_SALE)? == ON_SALE;
    let ids: Vec<_> = shop
        .items
        .iter()
        .filter(|_| is_listed)
        .map(|item| item.id)
        .collect();
    let (total, size) = (ids.len(), lists::page_size(arguments, 30)?);
    let (page, _) = lists::page(arguments, "product_ids", ids, size)?;
    Ok(page.with("total_num", total))
}

fn item<'a>(arguments: Arguments<'_>, shop: &'a mut Shop) -> Result<&'a mut Item, Refusal> {
    (shop.item(id(arguments, "product_id")?)).ok_or_else(|| refused("商品不存在"))
}

fn sku<'a>(arguments: Arguments<'_>, item: &'a mut Item) -> Result<&'a mut Sku, Refusal> {
    let id = id(arguments, "sku_id")?;
    (item.skus.iter_mut().find(|sku| sku.id == id)).ok_or_else(|| refused("SKU不存在"))
}

pub(super) fn get(arguments: Arguments<'_>, shop: &mut Shop) -> Outcome {
    let (item, version) = (
        item(arguments, shop)?,
        number(arguments, "data_type").or(1_u8)?,
    );
    let skus = item.skus.iter().map(|sku| {
        object! {
            "sku_id": sku.id.to_string(),
            "sku_code": &sku.outer_id,
            "out_sku_id": "",
            "sale_price": sku.price.0,
            "stock_num": sku.stock,
        }
    });
    let product = object! { "product_id": item.id.to_string(), "title": &item.title, "skus": Document::list(skus) };
    Ok(object! {}
        .with("product", (version != 2).then(|| product.clone()))
        .with("edit_product", (version > 1).then_some(product)))
}

pub(super) fn stock(arguments: Arguments<'_>, shop: &mut Shop) -> Outcome {
    let stock = sku(arguments, item(arguments, shop)?)?.stock;
    let data = object! { "normal_stock_num": stock, "limited_discount_stock_num": 0, "total_stock_num": stock };
    Ok(object! { "data": data })
}

pub(super) fn update_stock(arguments: Arguments<'_>, shop: &mut Shop, now: i64) -> Outcome {
    let units = u64::from(number::<u32>(arguments, "num").required()?);
    let item = item(arguments, shop)?;
    let sku = sku(arguments, item)?;
    sku.stock = match number(arguments, "diff_type").required()? {
        1_u8 => sku.stock.saturating_add(units),
        2 => sku
            .stock
            .checked_sub(units)
            .ok_or_else(|| refused("库存不足"))?,
        3 => units,
        _ => return Err(Refusal::invalid("diff_type", "1, 2 or 3")),
    };
    item.recount(now);
    Ok(Document::Null)
}
