//! Douyin's product, stock and price methods.

use std::collections::HashSet;

use super::{failed, invalid, lists, seconds};
use crate::arguments::Arguments;
use crate::clock;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal, UNPUBLISHED};
use crate::shop::{Item, Price, Sku};
use crate::world::World;

const ON_SALE: i32 = 0;
const REVIEW_PASSED: i32 = 3;

/// The `idempotent_id` of each change of stock that has been made.
#[derive(Default)]
struct Changes(HashSet<String>);

pub(super) fn list(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let page: usize = arguments.within("page", 1..=100).required()?;
    let size: usize = arguments.within("size", 1..=100).required()?;
    let status = arguments.within("status", 0..=2).or(ON_SALE)?;
    let changed = lists::window(arguments, ["update_start_time", "update_end_time"])?;
    // This window leaves out both of its ends.
    let is_listed = |item: &&Item| {
        let at = seconds(item.modified) * clock::SECOND;
        status == ON_SALE && (changed.iter()).all(|edge| *edge.start() < at && at < *edge.end())
    };
    let items = world.shop(Gateway::Douyin).items.iter().filter(is_listed);
    let rows = items.clone().skip((page - 1) * size).take(size);
    Ok(object! {
        "total": items.count(),
        "data": Document::list(rows.map(|item| describe(item, seconds))),
    })
}

pub(super) fn get(call: &Call, world: &mut World) -> Outcome {
    let id = call.arguments().text("product_id").required()?;
    let item = find(id.parse().ok(), world)?;
    let skus = item.skus.iter().map(|sku| {
        object! {
            "sku_id": sku.id,
            "code": &sku.outer_id,
            "price": sku.price.0,
            "stock_num": sku.stock,
        }
    });
    // Here alone, times are text.
    Ok(describe(item, clock::civil).with("spec_prices", Document::list(skus)))
}

pub(super) fn skus(call: &Call, world: &mut World) -> Outcome {
    let item = find(
        Some(call.arguments().integer("product_id").required()?),
        world,
    )?;
    Ok(Document::list(item.skus.iter().map(|sku| {
        object! {
            "id": sku.id,
            "product_id": item.id,
            "code": &sku.outer_id,
            "price": sku.price.0,
            "stock_num": sku.stock,
            "prehold_stock_num": 0,
        }
    })))
}

pub(super) fn sync_stock(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let number: i64 = arguments.integer("stock_num").required()?;
    let is_change = arguments.flag("incremental").or(false)?;
    let change_id = is_change.then(|| arguments.text("idempotent_id").required());
    let change_id = change_id.transpose()?;
    if change_id.is_some_and(|id| world.state::<Changes>().0.contains(id)) {
        return Err(invalid("40010", "该幂等ID已处理"));
    }
    edit_sku(arguments, world, |sku| {
        let base = if is_change { sku.stock } else { 0 };
        sku.stock = (base.checked_add_signed(number))
            .ok_or_else(|| failed(UNPUBLISHED, "库存不能小于0"))?;
        Ok(())
    })?;
    (world.state::<Changes>().0).extend(change_id.map(String::from));
    Ok(Document::Null)
}

pub(super) fn edit_price(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let price = arguments.within("price", 1..=9_999_999_999).required()?;
    edit_sku(arguments, world, |sku| {
        sku.price = Price(price);
        Ok(())
    })?;
    Ok(Document::Null)
}

/// A SKU goes by its id or by the seller's code, within one product if that is given.
fn edit_sku(
    arguments: Arguments<'_>,
    world: &mut World,
    edit: impl FnOnce(&mut Sku) -> Result<(), Refusal>,
) -> Result<(), Refusal> {
    let product = arguments.integer::<u64>("product_id").optional()?;
    let id = arguments.integer::<u64>("sku_id").optional()?;
    let code = arguments.text("code").optional()?;
    if id.is_none() && code.is_none() {
        return Err(Refusal::Missing("sku_id"));
    }
    let is_named = |sku: &&mut Sku| id.map_or(Some(&*sku.outer_id) == code, |id| id == sku.id);

    let now = world.clock.now();
    let items = world.shop(Gateway::Douyin).items.iter_mut();
    for item in items.filter(|item| product.is_none_or(|id| id == item.id)) {
        if let Some(sku) = item.skus.iter_mut().find(is_named) {
            edit(sku)?;
            item.recount(now);
            return Ok(());
        }
    }
    Err(failed(UNPUBLISHED, "sku不存在"))
}

fn find(id: Option<u64>, world: &mut World) -> Result<&Item, Refusal> {
    let item = id.and_then(|id| world.shop(Gateway::Douyin).item(id));
    Ok(item.ok_or_else(|| failed(UNPUBLISHED, "商品不存在"))?)
}

fn describe<T: Into<Document>>(item: &Item, time: impl Fn(i64) -> T) -> Document {
    object! {
        "product_id": item.id,
        "name": &item.title,
        "status": ON_SALE,
        "check_status": REVIEW_PASSED,
        "img": item.picture(),
        "create_time": time(item.created),
        "update_time": time(item.modified),
    }
}
