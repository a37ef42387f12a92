//! TOP's item, stock, price and picture methods.

use super::fields::Wanted;
use super::rejected;
use crate::arguments::Arguments;
use crate::clock::civil;
use crate::document::{Document, object};
use crate::gateway::Call;
use crate::refusal::{Outcome, Refusal};
use crate::shop::{Item, SELLER_NICK, Shop, Sku};
use crate::world::World;

/// The stricter of the two depths that the method's description gives.
const DEEPEST_ROW: usize = 20_000;
const LARGEST_PICTURE: usize = 3 << 20;

pub(super) fn get(arguments: Arguments<'_>, shop: &mut Shop, _now: i64) -> Outcome {
    let wanted = Wanted::read(arguments)?;
    let item = find(arguments, shop)?;
    Ok(object! { "item": wanted.select(describe(item).with("skus", describe_skus(item))) })
}

pub(super) fn on_sale(arguments: Arguments<'_>, shop: &mut Shop, _now: i64) -> Outcome {
    let wanted = Wanted::read(arguments)?;
    let size = arguments.within("page_size", 1..=200).or(40)?;
    let offset = arguments.offset("page_no", size)?;
    if offset + size > DEEPEST_ROW {
        return Err(Refusal::invalid("page_no", "within the first 20,000 rows"));
    }
    let words = arguments.text("q").or("")?;
    let modified = arguments.civil_time("start_modified").or(i64::MIN)?
        ..=arguments
            .civil_time("end_modified")
            .or(i64::MAX)?
            .saturating_add(999);

    let found = (shop.items.iter())
        .filter(|item| item.title.contains(words) && modified.contains(&item.modified));
    let page = found
        .clone()
        .skip(offset)
        .take(size)
        .map(describe)
        .collect();
    Ok(object! { "items": wanted.select(page), "total_results": found.count() })
}

pub(super) fn skus(arguments: Arguments<'_>, shop: &mut Shop, _now: i64) -> Outcome {
    let wanted = Wanted::read(arguments)?;
    let ids: Vec<u64> = arguments.joined("num_iids", 40).required()?;
    let items = shop.items.iter().filter(|item| ids.contains(&item.id));
    let skus = items.flat_map(|item| item.skus.iter().map(|sku| describe_sku(item, sku)));
    Ok(object! { "skus": wanted.select(skus.collect()) })
}

pub(super) fn skus_by_code(arguments: Arguments<'_>, shop: &mut Shop, _now: i64) -> Outcome {
    let (wanted, code) = (Wanted::read(arguments)?, arguments.filled("outer_id")?);
    let found = shop.skus().filter(|(_, sku)| sku.outer_id == code);
    Ok(
        object! { "skus": wanted.select(found.map(|(item, sku)| describe_sku(item, sku)).collect()) },
    )
}

/// Here only SKUs have codes, so this finds no item.
pub(super) fn by_code(arguments: Arguments<'_>, _: &mut Shop, _now: i64) -> Outcome {
    Wanted::read(arguments)?;
    arguments.joined::<String>("outer_id", 40).required()?;
    Ok(object! { "items": Document::List(Vec::new()) })
}

pub(super) fn update_quantity(arguments: Arguments<'_>, shop: &mut Shop, now: i64) -> Outcome {
    let quantity: i64 = arguments.integer("quantity").required()?;
    let adds = arguments.within("type", 1..=2).or(1)? == 2;
    let sku_id: Option<u64> = arguments.integer("sku_id").optional()?;
    let outer_id = arguments.text("outer_id").optional()?;
    if quantity < 0 && !adds {
        return Err(Refusal::invalid("quantity", "0 or more unless type is 2"));
    }
    // TOP stops at zero when asked to take away more than there is.
    let updated = |stock: u64| if adds { stock } else { 0 }.saturating_add_signed(quantity);

    let item = find(arguments, shop)?;
    if sku_id.is_some() || outer_id.is_some() {
        let sku = find_sku(item, |sku| match sku_id {
            Some(id) => sku.id == id,
            None => Some(sku.outer_id.as_str()) == outer_id,
        })?;
        sku.stock = updated(sku.stock);
        item.recount(now);
    } else {
        item.stock = updated(item.stock);
        item.modified = now;
    }

    let skus = (item.skus.iter())
        .map(|sku| object! { "sku_id": sku.id, "quantity": sku.stock, "modified": civil(now) });
    Ok(object! {
        "item": object! {
            "iid": item.id.to_string(),
            "num_iid": item.id,
            "num": item.stock,
            "modified": civil(now),
            "skus": Document::list(skus),
        },
    })
}

pub(super) fn update_price(arguments: Arguments<'_>, shop: &mut Shop, now: i64) -> Outcome {
    let properties = arguments.text("properties").required()?;
    let price = arguments.price("price").optional()?;
    let item_price = arguments.price("item_price").optional()?;
    let quantity = arguments.integer("quantity").optional()?;
    let outer_id = arguments.text("outer_id").optional()?;

    let item = find(arguments, shop)?;
    let sku = find_sku(item, |sku| sku.properties == properties)?;
    sku.price = price.unwrap_or(sku.price);
    sku.stock = quantity.unwrap_or(sku.stock);
    if let Some(outer_id) = outer_id {
        sku.outer_id = outer_id.into();
    }
    let sku_id = sku.id;
    item.price = item_price.unwrap_or(item.price);
    item.recount(now);
    Ok(object! {
        "sku": object! {
            "iid": item.id.to_string(),
            "num_iid": item.id,
            "sku_id": sku_id,
            "modified": civil(now),
        },
    })
}

pub(super) fn upload(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let category: u64 = arguments.integer("picture_category_id").required()?;
    let file_name = arguments.text("image_input_title").required()?;
    let stem = file_name
        .rsplit_once('.')
        .map_or(file_name, |(stem, _)| stem);
    let title: String = arguments.text("title").or(stem)?.chars().take(50).collect();
    let size = call
        .wire
        .files
        .get("img")
        .ok_or(Refusal::Missing("img"))?
        .bytes()
        .len();
    if !(1..=LARGEST_PICTURE).contains(&size) {
        return Err(Refusal::invalid("img", "from 1 byte to 3 MiB"));
    }

    let (id, now) = (
        1_152_921_504_606_846_976 + world.serial(),
        civil(world.clock.now()),
    );
    Ok(object! {
        "picture": object! {
            "picture_id": id,
            "picture_category_id": category,
            "picture_path": format!("https://img.example.com/pictures/{id}.jpg"),
            "title": title,
            "sizes": size,
            "status": "pass",
            "deleted": "0",
            "client_type": arguments.text("client_type").or("client:computer")?,
            "created": &now,
            "modified": &now,
        },
    })
}

fn find<'a>(arguments: Arguments<'_>, shop: &'a mut Shop) -> Result<&'a mut Item, Refusal> {
    shop.item(arguments.integer("num_iid").required()?)
        .ok_or_else(|| rejected("isv.item-not-exist:invalid-numIid", "该商品不存在"))
}

fn find_sku(item: &mut Item, is_it: impl Fn(&Sku) -> bool) -> Result<&mut Sku, Refusal> {
    let sku = item.skus.iter_mut().find(|sku| is_it(sku));
    sku.ok_or_else(|| rejected("isv.sku-not-exist", "该SKU不存在"))
}

fn describe(item: &Item) -> Document {
    object! {
        "num_iid": item.id,
        "title": &item.title,
        "nick": SELLER_NICK,
        "type": "fixed",
        "cid": Item::CATEGORY,
        "approve_status": "onsale",
        "price": item.price.to_string(),
        "num": item.stock,
        "pic_url": item.picture(),
        "has_discount": false,
        "is_virtual": false,
        "created": civil(item.created),
        "list_time": civil(item.created),
        "modified": civil(item.modified),
    }
}

fn describe_skus(item: &Item) -> Document {
    item.skus
        .iter()
        .map(|sku| describe_sku(item, sku))
        .collect()
}

fn describe_sku(item: &Item, sku: &Sku) -> Document {
    object! {
        "sku_id": sku.id,
        "num_iid": item.id,
        "outer_id": &sku.outer_id,
        "properties": sku.properties,
        "properties_name": sku.name,
        "price": sku.price.to_string(),
        "quantity": sku.stock,
        "status": "normal",
        "created": civil(item.created),
        "modified": civil(item.modified),
    }
}
