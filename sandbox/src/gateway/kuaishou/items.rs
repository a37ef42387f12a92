//! Kuaishou's item, stock and image methods.

use super::rejected;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal};
use crate::shop::Item;
use crate::world::World;

const MOST_STOCK: u64 = 9_999_999;

pub(super) fn get(call: &Call, _shop: &str, world: &mut World) -> Outcome {
    let item = find(call, world)?;
    Ok(object! {
        "itemId": item.id,
        "title": &item.title,
        "categoryId": Item::CATEGORY,
        "imageUrls": Document::list([item.picture()]),
        "auditStatus": 2,
        "onOfflineStatus": 1,
        "timeOfSale": 0,
        "createdTime": item.created,
        "updateTime": item.modified,
        "skuInfos": describe_skus(item),
    })
}

pub(super) fn list(call: &Call, _shop: &str, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let size = arguments.within("pageSize", 10..=100).or(100)?;
    let offset = arguments.offset("pageNumber", size)?;
    let id = arguments.integer::<u64>("kwaiItemId").optional()?;
    let items = world.shop(Gateway::Kuaishou).items.iter();
    let items = items.filter(|item| id.is_none_or(|id| id == item.id));
    let page = items.clone().skip(offset).take(size).map(|item| {
        object! {
            "kwaiItemId": item.id,
            "title": &item.title,
            "price": item.price.0,
            "shelfStatus": 1,
            "createTime": item.created,
            "updateTime": item.modified,
            "skuList": describe_skus(item),
        }
    });
    Ok(object! { "totalItemCount": items.count(), "items": Document::list(page) })
}

pub(super) fn skus(call: &Call, _shop: &str, world: &mut World) -> Outcome {
    let item = find(call, world)?;
    Ok(object! { "skuCount": item.skus.len(), "skuList": describe_skus(item) })
}

pub(super) fn update_stock(call: &Call, _shop: &str, world: &mut World) -> Outcome {
    let (arguments, now) = (call.arguments(), world.clock.now());
    let sku_id: u64 = arguments.integer("skuId").required()?;
    let change = arguments
        .within("skuChangeStock", 1..=MOST_STOCK - 1)
        .required()?;
    let adds = arguments.within("changeType", 1..=2).required()? == 1;

    let item = find(call, world)?;
    let sku = item.skus.iter_mut().find(|sku| sku.id == sku_id);
    let sku = sku.ok_or_else(|| rejected("sku不存在"))?;
    let stock = if adds {
        sku.stock.checked_add(change)
    } else {
        sku.stock.checked_sub(change)
    };
    sku.stock = stock
        .filter(|stock| *stock <= MOST_STOCK)
        .ok_or_else(|| rejected("库存超出范围"))?;
    item.recount(now);
    Ok(Document::Null)
}

pub(super) fn upload(call: &Call, _shop: &str, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    arguments.integer::<u8>("uploadType").required()?;
    let origin = arguments.text("imgUrl").required()?;
    if call
        .wire
        .files
        .get("imgBytes")
        .is_none_or(|file| file.bytes().is_empty())
    {
        return Err(Refusal::Missing("imgBytes"));
    }
    let stored = format!("https://img.example.com/kwai/{}.jpg", world.serial());
    Ok(object! { "originImgUrl": origin, "kwaiImgUrl": stored })
}

fn find<'a>(call: &Call, world: &'a mut World) -> Result<&'a mut Item, Refusal> {
    let id = call.arguments().integer("kwaiItemId").required()?;
    world
        .shop(Gateway::Kuaishou)
        .item(id)
        .ok_or_else(|| rejected("商品不存在"))
}

fn describe_skus(item: &Item) -> Document {
    Document::list(item.skus.iter().map(|sku| {
        object! {
            "kwaiSkuId": sku.id,
            "kwaiItemId": item.id,
            "skuNick": &sku.outer_id,
            "specification": sku.name,
            "skuStock": sku.stock,
            "skuSalePrice": sku.price.0,
            "imageUrl": item.picture(),
            "isValid": 1,
            "createTime": item.created,
            "updateTime": item.modified,
        }
    }))
}
