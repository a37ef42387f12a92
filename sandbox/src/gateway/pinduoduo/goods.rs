//! Pinduoduo's goods, stock, price and picture methods.

use std::collections::HashMap;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::failed;
use super::lists::Page;
use crate::arguments::Arguments;
use crate::clock::SECOND;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal};
use crate::shop::{Item, Price, Sku};
use crate::world::World;

const ON_SALE: i32 = 1;

/// A SKU's own price is the one in a group. These are the prices alone, where one has been set.
#[derive(Default, Clone)]
struct SinglePrices(HashMap<u64, u64>);

pub(super) fn list(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let page = Page::read(arguments)?;
    let sale = arguments.within("is_onsale", 0..=1).or(ON_SALE)?;
    let code = arguments.text("outer_id").optional()?;
    let name = arguments.text("goods_name").or("")?;
    let is_listed = |item: &&Item| {
        let has_code = |code| item.skus.iter().any(|sku| sku.outer_id == code);
        sale == ON_SALE && item.title.contains(name) && code.is_none_or(has_code)
    };
    let items = world
        .shop(Gateway::Pinduoduo)
        .items
        .iter()
        .filter(is_listed);
    let rows = items.clone().skip(page.offset).take(page.size);
    Ok(object! { "total_count": items.count(), "goods_list": Document::list(rows.map(listed)) })
}

fn listed(item: &Item) -> Document {
    let skus = item.skus.iter().map(|sku| {
        object! {
            "sku_id": sku.id,
            "sku_quantity": sku.stock,
            "reserve_quantity": 0,
            "outer_id": &sku.outer_id,
            "spec": sku.name,
            "is_sku_onsale": ON_SALE,
        }
    });
    object! {
        "goods_id": item.id,
        "goods_name": &item.title,
        "goods_quantity": item.stock,
        "is_onsale": ON_SALE,
        "created_at": item.created / SECOND,
        "thumb_url": item.picture(),
        "sku_list": Document::list(skus),
    }
}

pub(super) fn get(call: &Call, world: &mut World) -> Outcome {
    let SinglePrices(single_prices) = world.state::<SinglePrices>().clone();
    let item = find(call.arguments(), world)?;
    let skus = item.skus.iter().map(|sku| {
        object! {
            "sku_id": sku.id,
            "quantity": sku.stock,
            "price": *single_prices.get(&sku.id).unwrap_or(&sku.price.0),
            "multi_price": sku.price.0,
            "out_sku_sn": &sku.outer_id,
            "is_onsale": ON_SALE,
        }
    });
    Ok(object! {
        "goods_id": item.id,
        "goods_name": &item.title,
        "status": if item.stock == 0 { 3 } else { ON_SALE },
        "market_price": item.price.0,
        "sku_list": Document::list(skus),
    })
}

pub(super) fn update_stock(call: &Call, world: &mut World) -> Outcome {
    let (arguments, now) = (call.arguments(), world.clock.now());
    let quantity: i64 = arguments.integer("quantity").required()?;
    let is_change = arguments.within("update_type", 1..=2).or(1)? == 2;
    let id = arguments.integer::<u64>("sku_id").optional()?;
    let code = arguments.text("outer_id").optional()?;
    if id.is_none() && code.is_none() {
        return Err(Refusal::Missing("sku_id"));
    }
    let is_named = |sku: &&mut Sku| id.map_or(Some(&*sku.outer_id) == code, |id| id == sku.id);

    let item = find(arguments, world)?;
    let sku = (item.skus.iter_mut().find(is_named)).ok_or_else(|| failed("sku不存在"))?;
    let base = if is_change { sku.stock } else { 0 };
    let Some(stock) = base.checked_add_signed(quantity) else {
        return Ok(object! { "is_success": false });
    };
    sku.stock = stock;
    item.recount(now);
    Ok(object! { "is_success": true })
}

/// The edit is made whole or not at all.
pub(super) fn update_prices(call: &Call, world: &mut World) -> Outcome {
    let (arguments, now) = (call.arguments(), world.clock.now());
    let price = |of: Arguments<'_>, name| of.within(name, 1..=9_999_999_999_u64).optional();
    let market_price = price(arguments, "market_price")?;
    let rows = arguments.json("sku_price_list").required()?;
    let item = find(arguments, world)?;
    let mut edits = Vec::new();
    for row in Arguments(&rows).rows("sku_price_list", 1_000)? {
        let id: u64 = row.integer("sku_id").required()?;
        let index = item.skus.iter().position(|sku| sku.id == id);
        let index = index.ok_or_else(|| failed("sku不存在"))?;
        edits.push((
            index,
            price(row, "group_price")?,
            price(row, "single_price")?,
        ));
    }

    let mut single_prices = Vec::new();
    for (index, group_price, single_price) in edits {
        let sku = &mut item.skus[index];
        sku.price = group_price.map_or(sku.price, Price);
        single_prices.extend(single_price.map(|price| (sku.id, price)));
    }
    item.price = market_price.map_or(item.price, Price);
    item.recount(now);
    world.state::<SinglePrices>().0.extend(single_prices);
    Ok(object! { "is_success": true, "goods_commit_id": 130_000_000_000 + world.serial() })
}

pub(super) fn upload_text(call: &Call, world: &mut World) -> Outcome {
    let text = call.arguments().text("image").required()?;
    let encoded = text
        .strip_prefix("data:image/")
        .and_then(|rest| rest.split_once(";base64,"));
    let picture = encoded.and_then(|(_, encoded)| BASE64_STANDARD.decode(encoded).ok());
    if picture.is_none_or(|picture| picture.is_empty()) {
        return Err(Refusal::invalid(
            "image",
            "data:image/png;base64,... or the like",
        ));
    }
    Ok(object! { "image_url": address(world) })
}

pub(super) fn upload_file(call: &Call, world: &mut World) -> Outcome {
    let file = call
        .wire
        .files
        .get("file")
        .ok_or(Refusal::Missing("file"))?;
    if file.bytes().is_empty() {
        return Err(Refusal::invalid("file", "at least 1 byte"));
    }
    Ok(object! { "url": address(world) })
}

fn address(world: &mut World) -> String {
    format!("https://img.example.com/uploads/{}.png", world.serial())
}

fn find<'a>(arguments: Arguments<'_>, world: &'a mut World) -> Result<&'a mut Item, Refusal> {
    let id = arguments.integer("goods_id").required()?;
    (world.shop(Gateway::Pinduoduo).item(id)).ok_or_else(|| failed("商品不存在"))
}
