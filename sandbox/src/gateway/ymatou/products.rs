//! Ymatou's product, stock and price methods.

use super::{money, row};
use crate::arguments::{Argument, Arguments, scalar};
use crate::clock::civil;
use crate::document::{Document, object};
use crate::refusal::{Outcome, Refusal, UNPUBLISHED};
use crate::shop::{Item, Shop, Sku};

pub(super) fn list(arguments: Arguments<'_>, shop: &Shop) -> Outcome {
    arguments.integer::<usize>("page_no").required()?;
    let size = arguments.within("page_rows", 1..=100).required()?;
    let offset = arguments.offset("page_no", size)?;
    let ids = arguments.array("productid_list").or(&[])?;
    if ids.len() > 100 {
        return Err(Refusal::invalid("productid_list", "100 ids at most"));
    }
    let found = (shop.items.iter())
        .filter(|item| ids.is_empty() || ids.iter().any(|id| scalar(id) == Some(item.id)));
    let page = found.clone().skip(offset).take(size).map(describe);
    Ok(object! { "total_count": found.count(), "product_infos": Document::list(page) })
}

pub(super) fn get(arguments: Arguments<'_>, shop: &mut Shop) -> Outcome {
    let id = arguments.text("product_id").required()?.parse().ok();
    let item = id.and_then(|id| shop.item(id));
    let item = item.ok_or_else(|| Refusal::worded(UNPUBLISHED, "商品不存在"))?;
    Ok(object! { "product_info": describe(item) })
}

pub(super) fn update_stock(arguments: Arguments<'_>, shop: &mut Shop, now: i64) -> Outcome {
    let changes = read_batch(arguments, "sku_stocks", |row| row.integer("stock_num"))?;
    Ok(apply_batch(changes, shop, now, |sku, stock| {
        sku.stock = stock;
    }))
}

pub(super) fn update_price(arguments: Arguments<'_>, shop: &mut Shop, now: i64) -> Outcome {
    let changes = read_batch(arguments, "sku_prices", |row| row.price("product_price"))?;
    Ok(apply_batch(changes, shop, now, |sku, price| {
        sku.price = price;
    }))
}

/// Reads every row before any is applied, so that a refused call changes nothing.
fn read_batch<'a, T>(
    arguments: Arguments<'a>,
    name: &'static str,
    value: impl Fn(Arguments<'a>) -> Argument<T>,
) -> Result<Vec<(&'a str, T)>, Refusal> {
    let rows = arguments.array(name).required()?.iter().map(Arguments);
    rows.map(|row| Ok((row.text("outer_sku_id").required()?, value(row).required()?)))
        .collect()
}

fn apply_batch<T: Copy>(
    changes: Vec<(&str, T)>,
    shop: &mut Shop,
    now: i64,
    apply: impl Fn(&mut Sku, T),
) -> Document {
    let results = changes.into_iter().map(|(outer_id, value)| {
        let mut outcome = Err("商品规格不存在");
        for item in shop
            .items
            .iter_mut()
            .filter(|item| item.skus.iter().any(|sku| sku.outer_id == outer_id))
        {
            item.skus
                .iter_mut()
                .filter(|sku| sku.outer_id == outer_id)
                .for_each(|sku| apply(sku, value));
            item.recount(now);
            outcome = Ok(());
        }
        row(object! { "outer_sku_id": outer_id }, "success", outcome)
    });
    object! { "results": Document::list(results) }
}

fn describe(item: &Item) -> Document {
    let skus = item.skus.iter().map(|sku| {
        object! {
            "sku_id": sku.id.to_string(),
            "outer_id": &sku.outer_id,
            "used": true,
            "price": money(sku.price),
            "vip_price": Document::Null,
            "new_price": Document::Null,
            "stock_num": sku.stock,
            "properties": sku.name,
        }
    });
    object! {
        "product_id": item.id.to_string(),
        "product_name": &item.title,
        "product_url": format!("https://shop.example.com/products/{}", item.id),
        "product_images": Document::list([item.picture()]),
        "category_id": Item::CATEGORY,
        "brand_name": Document::Null,
        "delivery_type": 2,
        "fbx": false,
        "create_time": civil(item.created),
        "update_time": civil(item.modified),
        "listing_start_time": civil(item.created),
        "listing_end_time": Document::Null,
        "skus": Document::list(skus),
    }
}
