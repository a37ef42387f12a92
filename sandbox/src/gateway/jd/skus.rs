//! JD's list of SKUs, and their stock.

use super::only;
use crate::arguments::Arguments;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway};
use crate::refusal::{Outcome, Refusal};
use crate::shop::{Item, Shop, Sku};
use crate::world::World;

/// The real limits of these lists are not known.
const MOST: usize = 100;

pub(super) fn list(call: &Call, world: &mut World) -> Outcome {
    let arguments = call.arguments();
    let size = arguments.within("page_size", 1..=MOST).or(20)?;
    let offset = arguments.offset("pageNo", size)?;
    let codes: Option<Vec<String>> = arguments.joined("outId", MOST).optional()?;
    let skus: Option<Vec<u64>> = arguments.joined("skuId", MOST).optional()?;
    let items: Option<Vec<u64>> = arguments.joined("wareId", MOST).optional()?;
    let fields = arguments
        .joined("field", MOST)
        .or(vec!["skuId".into(), "wareId".into()])?;

    let found = world.shop(Gateway::Jd).skus().filter(|(item, sku)| {
        codes
            .as_ref()
            .is_none_or(|codes| codes.contains(&sku.outer_id))
            && skus.as_ref().is_none_or(|ids| ids.contains(&sku.id))
            && items.as_ref().is_none_or(|ids| ids.contains(&item.id))
    });
    let found: Vec<_> = found.collect();
    let rows = found.iter().skip(offset).take(size);
    let page = object! {
        "pageNo": offset / size + 1,
        "pageSize": size,
        "totalItem": found.len(),
        "data": Document::list(rows.map(|(item, sku)| only(describe(item, sku), &fields))),
    };
    Ok(object! { "page": page })
}

/// It reports only the rows that failed.
pub(super) fn set_stock(call: &Call, world: &mut World) -> Outcome {
    let (request, now) = (
        call.arguments().object("req").required()?,
        world.clock.now(),
    );
    request.filled("stockRfId")?;
    let is_added = match request.filled("updateModel")? {
        "fullStockIn" => false,
        "incrStockIn" => true,
        _ => {
            return Err(Refusal::invalid(
                "updateModel",
                "fullStockIn or incrStockIn",
            ));
        }
    };
    let read = |row: Arguments<'_>| {
        let units = row.integer(if is_added { "incrStockNum" } else { "stockNum" });
        Ok((row.integer("skuId").required()?, units.required()?))
    };
    let rows = request.list("skuStocks", 30)?.into_iter().map(read);
    let rows: Vec<(u64, i64)> = rows.collect::<Result<_, Refusal>>()?;

    let shop = world.shop(Gateway::Jd);
    let failed = rows.into_iter().filter_map(|(id, units)| {
        let reason = change(shop, id, units, is_added, now).err()?;
        Some(object! { "data": id.to_string(), "success": false, "storeId": 0, "message": reason })
    });
    let result = object! { "updateStockResult": Document::list(failed) };
    Ok(object! { "returnType": object! { "success": true, "obj": result } })
}

fn change(
    shop: &mut Shop,
    id: u64,
    units: i64,
    is_added: bool,
    now: i64,
) -> Result<(), &'static str> {
    for item in &mut shop.items {
        if let Some(sku) = item.skus.iter_mut().find(|sku| sku.id == id) {
            let before = if is_added { sku.stock } else { 0 };
            sku.stock = before.checked_add_signed(units).ok_or("库存不能小于0")?;
            item.recount(now);
            return Ok(());
        }
    }
    Err("商品不存在")
}

fn describe(item: &Item, sku: &Sku) -> Document {
    object! {
        "skuId": sku.id,
        "wareId": item.id,
        "outerId": &sku.outer_id,
        "skuName": format!("{} {}", item.title, sku.name),
        "status": 1,
        "stockNum": sku.stock,
        "jdPrice": Document::Literal(sku.price.to_string()),
        "modified": item.modified,
    }
}
