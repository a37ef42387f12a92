//! Receivers' details, which TOP masks, and the OAID that stands for them.

use std::collections::HashMap;

use md5::{Digest, Md5};

use super::credentials::TOP_KEY;
use super::fields::Wanted;
use super::{rejected, trades};
use crate::arguments::Arguments;
use crate::clock::{DAY, HOUR, civil};
use crate::document::{Document, object};
use crate::gateway::Gateway;
use crate::refusal::{Outcome, Refusal};
use crate::seed;
use crate::shop::{BUYER, Order, OrderStatus};
use crate::world::World;

/// A reply has the OAID only if the request names all of these.
const OAID_SOURCES: [&str; 5] = [
    "receiver_name",
    "receiver_mobile",
    "receiver_phone",
    "receiver_address",
    "created",
];
const VIRTUAL_NUMBER: &str = "18400000000-1234";
const VIRTUAL_NUMBER_DAYS: i64 = 30;

/// When the virtual number of [`seed::PROTECTED_ORDER`] ends, once it has been given out.
#[derive(Default)]
struct VirtualNumber(Option<i64>);

pub(super) fn masked(text: &str) -> String {
    text.chars().take(1).chain(['*'; 2]).collect()
}

pub(super) fn masked_mobile() -> String {
    format!("*******{}", &BUYER.mobile[7..])
}

/// Differs between receivers, shops, apps and the calendar weeks of the trades' creation.
pub(super) fn oaid(order: &Order, seller: &str) -> String {
    // Weeks start on Monday in GMT+8, and 1970 started on a Thursday.
    let week = (order.created.unix_millis() + 8 * HOUR + 3 * DAY).div_euclid(7 * DAY);
    let digest = Md5::digest(format!("{TOP_KEY}\n{week}\n{seller}\n{}", order.address()));
    format!("1{}", hex::encode(digest))
}

pub(super) fn oaid_if_due(wanted: &Wanted<'_>, order: &Order, seller: &str) -> Option<String> {
    let due = OAID_SOURCES.iter().all(|field| wanted.names(field));
    due.then(|| oaid(order, seller))
}

pub(super) fn decrypt(arguments: Arguments<'_>, seller: &str, world: &mut World) -> Outcome {
    let queries = arguments.json("query_list").required()?;
    // Every row is read before any binds a number, so that a refused call changes nothing.
    let mut rows = Vec::new();
    for query in Arguments(&queries).rows("query_list", 20)? {
        let (order, matched) = find(query, "tid", seller, world)?;
        let days = query
            .within("secret_no_days", 1..=365)
            .or(VIRTUAL_NUMBER_DAYS)?;
        rows.push((
            order,
            matched,
            revealed_by(query)?,
            days,
            query.text("oaid").required()?,
        ));
    }

    let now = world.clock.now();
    let receivers = rows
        .into_iter()
        .map(|(order, matched, revealed, days, oaid)| {
            let open = matched && order.status != OrderStatus::Closed;
            let [name, mobile, address] = revealed.map(|revealed| revealed && open);
            let shown = |revealed, text: &str| if revealed { text.into() } else { masked(text) };
            let protected = order.id == seed::PROTECTED_ORDER;
            let (mobile, expires) = match (mobile, protected) {
                (false, _) => (masked_mobile(), None),
                (true, false) => (BUYER.mobile.into(), None),
                (true, true) => {
                    let expires = world
                        .state::<VirtualNumber>()
                        .0
                        .get_or_insert(now + days * DAY);
                    (VIRTUAL_NUMBER.into(), Some(civil(*expires)))
                }
            };
            object! {
                "tid": order.id.to_string(),
                "oaid": oaid,
                "matched": matched,
                "name": shown(name, BUYER.name),
                "mobile": mobile,
                "address_detail": shown(address, order.address()),
                "state": BUYER.province,
                "city": BUYER.city,
                "district": BUYER.district,
                "privacy_protection": protected,
                "secret_no_expire_time": expires,
            }
        });
    Ok(object! { "receiver_list": Document::list(receivers) })
}

/// Trades for one address share a parcel, whatever their OAIDs. One with a stale OAID goes alone.
pub(super) fn merge(arguments: Arguments<'_>, seller: &str, world: &mut World) -> Outcome {
    let trades = arguments.json("merge_list").required()?;
    let (mut groups, mut places) = (Vec::<Vec<String>>::new(), HashMap::new());
    for trade in Arguments(&trades).rows("merge_list", 100)? {
        let (order, matched) = find(trade, "tid", seller, world)?;
        let receiver = (order.address().to_owned(), (!matched).then_some(order.id));
        let place = *places.entry(receiver).or_insert_with(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[place].push(order.id.to_string());
    }
    Ok(object! { "tid_list": Document::list(groups.iter().map(|group| group.join(","))) })
}

pub(super) fn extend(arguments: Arguments<'_>, seller: &str, world: &mut World) -> Outcome {
    let request = arguments.json("extend_request").required()?;
    let request = Arguments(&request);
    let days = request.within("extend_days", 1..=365).required()?;
    revealed_by(request)?;
    let for_shipping = request.text("scene").required()?.starts_with('1');
    if for_shipping && ![7, 15, 30].contains(&days) {
        return Err(Refusal::invalid("extend_days", "7, 15 or 30 for shipping"));
    }
    let (order, matched) = find(request, "order_id", seller, world)?;
    if !matched {
        return Err(stale());
    }
    let expires = world.state::<VirtualNumber>().0.as_mut();
    let expires = expires.filter(|_| order.id == seed::PROTECTED_ORDER);
    let expires = expires.ok_or_else(|| rejected("isv.secret-no-not-exist", "订单未绑定隐私号"))?;
    *expires += days * DAY;
    Ok(
        object! { "result": object! { "secret_no": VIRTUAL_NUMBER, "expire_time": civil(*expires) } },
    )
}

pub(super) fn stale() -> Refusal {
    rejected("isv.oaid-invalid", "OAID与订单不匹配")
}

/// The trade that a row names, and whether the row's OAID is still the trade's.
fn find(
    row: Arguments<'_>,
    id: &'static str,
    seller: &str,
    world: &mut World,
) -> Result<(Order, bool), Refusal> {
    let sent = row.text("oaid").required()?;
    let order = trades::by_id(
        &world.shop(Gateway::Top).orders,
        row.integer(id).required()?,
    )?;
    Ok((order.clone(), sent == oaid(order, seller)))
}

/// Whether a row's scene reveals the name, the mobile and the address.
fn revealed_by(row: Arguments<'_>) -> Result<[bool; 3], Refusal> {
    Ok(match row.integer::<u32>("scene").required()? {
        1001..=1007 | 3001 => [true; 3],
        1008 => [false, false, true],
        1009 => [true, false, false],
        2001 | 2002 => [false, true, false],
        _ => return Err(Refusal::invalid("scene", "a known scene, such as 1001")),
    })
}
