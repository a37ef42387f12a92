//! Deciding, from an order as it stands, whether a parcel may leave and what it holds. No I/O.

use kaifang::{Error, ErrorKind};

use super::marketplace::{Packed, Split};
use super::shipment::Contents;
use super::{Hold, Line, Order, RefundState, ShipError, Status, invalid};

impl Status {
    pub(super) fn is_ready(self) -> bool {
        matches!(self, Self::ToShip | Self::PartlyShipped)
    }

    fn has_left(self) -> bool {
        matches!(self, Self::Shipped | Self::Finished)
    }
}

/// Whether this parcel has been shipped. Its number on other goods is a conflict.
pub(super) fn is_shipped(
    order: &Order,
    contents: &Contents,
    number: &str,
) -> Result<bool, ShipError> {
    let Some(parcel) = order.parcels.iter().find(|parcel| parcel.is(number)) else {
        return Ok(false);
    };
    let holds = |(id, quantity): &(String, u32)| {
        let mut held = parcel
            .lines
            .iter()
            .filter(|units| units.line == *id)
            .peekable();
        held.peek().is_some()
            && total(held.map(|units| units.quantity)).is_none_or(|held| held == *quantity)
    };
    let is_done = order.status.has_left() || order.status == Status::Closed;
    let is_same = if contents.lines.is_empty() {
        is_done || !order.lines.iter().any(is_awaited)
    } else {
        named(order, contents)?;
        parcel.lines.is_empty() || contents.lines.iter().all(holds)
    };
    if is_same && !is_at_odds(order) {
        Ok(true)
    } else {
        Err(conflict(order))
    }
}

/// Whether the order has a parcel of unstated goods, although its status says that none has left.
fn is_at_odds(order: &Order) -> bool {
    order.status == Status::ToShip && order.parcels.iter().any(|parcel| parcel.lines.is_empty())
}

fn total(mut counts: impl Iterator<Item = Option<u32>>) -> Option<u32> {
    counts.try_fold(0_u32, |sum, count| sum.checked_add(count?))
}

/// What goes into a parcel that has not been shipped.
pub(super) fn pack<'a>(
    order: &'a Order,
    contents: &Contents,
    split: Split,
) -> Result<Packed<'a>, ShipError> {
    let mut lines = named(order, contents)?;
    // Such a parcel can be an earlier leg, as from abroad, which only the caller can know.
    let is_in_doubt = is_at_odds(order) && !contents.despite.contains(&Hold::NotReady);
    if order.status.has_left() || is_in_doubt {
        return Err(conflict(order));
    }
    let awaited: Vec<&Line> = order.lines.iter().filter(|line| is_awaited(line)).collect();
    if lines.is_empty() {
        // With nothing awaited, every line is judged, which gives the right hold or conflict.
        let all = order
            .lines
            .iter()
            .filter(|line| awaited.is_empty() || is_awaited(line));
        lines = all
            .map(|line| Ok((line, unshipped(order, line)?)))
            .collect::<Result<_, Error>>()?;
    }

    let mut is_partial = false;
    for &(line, quantity) in &lines {
        let left = unshipped(order, line)?;
        if left == 0 || quantity > left {
            return Err(conflict(order));
        }
        is_partial |= quantity < left;
    }

    let holds = [
        (Hold::Refund, has_refund(order, &lines)),
        (Hold::NotReady, !is_ready(order, &lines)),
    ];
    let mut holds = holds
        .into_iter()
        .filter_map(|(hold, applies)| applies.then_some(hold));
    if let Some(hold) = holds.clone().find(|hold| !contents.despite.contains(hold)) {
        let order = Box::new(order.clone());
        return Err(ShipError::Held { hold, order });
    }

    let leaves_lines = lines.iter().filter(|(line, _)| is_awaited(line)).count() < awaited.len();
    let limit = match split {
        Split::Never if is_partial || leaves_lines => {
            Some("an order only as a whole, gifts included")
        }
        Split::ByLine if is_partial => Some("all the units of a line together"),
        _ => None,
    };
    if let Some(limit) = limit {
        let message = format!("{} ships {limit}", order.platform);
        return Err(Error::new(ErrorKind::Unsupported, message).into());
    }

    let is_all = |&(line, quantity): &(&Line, u32)| line.quantity == Some(quantity);
    Ok(Packed {
        order,
        is_whole: lines.len() == order.lines.len() && lines.iter().all(is_all),
        despite_refund: holds.any(|hold| hold == Hold::Refund),
        lines,
    })
}

/// The lines that the caller named, each of which the order must have in that quantity.
fn named<'a>(order: &'a Order, contents: &Contents) -> Result<Vec<(&'a Line, u32)>, Error> {
    let find = |(id, quantity): &(String, u32)| {
        let Some(line) = order.lines.iter().find(|line| line.id == *id) else {
            let ids: Vec<_> = order.lines.iter().map(|line| &*line.id).collect();
            let (order, ids) = (&order.id, ids.join(", "));
            return Err(invalid(format!(
                "order {order} has no line {id:?}; its lines are {ids}"
            )));
        };
        let most = line.quantity.unwrap_or(u32::MAX);
        if !(1..=most).contains(quantity) {
            return Err(invalid(format!(
                "a parcel takes 1 to {most} units of line {id}, not {quantity}"
            )));
        }
        Ok((line, *quantity))
    };
    contents.lines.iter().map(find).collect()
}

/// Whether the buyer still waits for some of the line.
fn is_awaited(line: &Line) -> bool {
    let is_over = match line.status {
        Some(status) => status.has_left() || status == Status::Closed,
        None => line.refund == RefundState::Refunded,
    };
    !is_over
        && line
            .quantity
            .zip(line.shipped)
            .is_none_or(|(bought, shipped)| shipped < bought)
}

fn unshipped(order: &Order, line: &Line) -> Result<u32, Error> {
    let shipped = match line.status.unwrap_or(order.status) {
        Status::Shipped | Status::Finished => return Ok(0),
        Status::PartlyShipped => line.shipped,
        _ => line.shipped.or(Some(0)),
    };
    let left = line
        .quantity
        .zip(shipped)
        .map(|(bought, shipped)| bought.saturating_sub(shipped));
    left.ok_or_else(|| {
        let (platform, id) = (&order.platform, &line.id);
        let message =
            format!("{platform} does not say how many units of line {id} are left to ship");
        Error::new(ErrorKind::Unsupported, message)
    })
}

fn has_refund(order: &Order, lines: &[(&Line, u32)]) -> bool {
    let has_one = |line: &Line| line.refund != RefundState::None;
    // The order's own refund covers every line, unless particular lines account for it.
    let is_of_all = match order.refund {
        RefundState::None => false,
        RefundState::Open => order.lines.iter().all(|line| line.refund != order.refund),
        RefundState::PartlyRefunded => !order.lines.iter().any(has_one),
        RefundState::Refunded => true,
    };
    is_of_all || lines.iter().any(|(line, _)| has_one(line))
}

fn is_ready(order: &Order, lines: &[(&Line, u32)]) -> bool {
    let statuses = lines.iter().filter_map(|(line, _)| line.status);
    statuses.chain([order.status]).all(Status::is_ready)
}

fn conflict(order: &Order) -> ShipError {
    let order = Box::new(order.clone());
    ShipError::Conflict { order }
}
