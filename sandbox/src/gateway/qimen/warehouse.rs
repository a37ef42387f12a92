//! What the warehouse holds, and the orders that change it.

use std::collections::BTreeMap;

use crate::refusal::Refusal;
use crate::seed;

pub(super) struct Warehouse {
    pub items: BTreeMap<String, Item>,
    /// By the code that the ERP gave each.
    pub orders: BTreeMap<String, Order>,
}

pub(super) struct Item {
    pub id: String,
    pub free: u64,
    /// Set aside for orders that have not left yet.
    pub locked: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Entry,
    Return,
    Delivery,
    Stockout,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Accepted,
    Done,
    Cancelled,
}

pub(super) struct Order {
    pub kind: Kind,
    pub id: String,
    pub type_code: Option<String>,
    pub warehouse_code: String,
    pub logistics_code: Option<String>,
    pub express_code: Option<String>,
    pub lines: Vec<Line>,
    /// Each state that it has reached, and when.
    pub history: Vec<(State, i64)>,
}

pub(super) struct Line {
    pub number: Option<String>,
    pub item_code: String,
    pub quantity: u64,
}

impl Default for Warehouse {
    fn default() -> Self {
        let mut warehouse = Self {
            items: BTreeMap::new(),
            orders: BTreeMap::new(),
        };
        warehouse.register(seed::WAREHOUSE_ITEM).free = 100;
        warehouse
    }
}

impl Kind {
    pub fn is_outbound(self) -> bool {
        matches!(self, Self::Delivery | Self::Stockout)
    }
}

impl Order {
    pub fn state(&self) -> Option<State> {
        self.history.last().map(|&(state, _)| state)
    }

    pub fn status(&self, state: State) -> &'static str {
        match state {
            State::Accepted => "ACCEPT",
            State::Done if self.kind.is_outbound() => "DELIVERED",
            State::Done => "FULFILLED",
            State::Cancelled => "CANCELED",
        }
    }
}

impl Warehouse {
    pub fn register(&mut self, code: &str) -> &mut Item {
        let id = format!("WI{}", self.items.len() + 1);
        self.items.entry(code.into()).or_insert(Item {
            id,
            free: 0,
            locked: 0,
        })
    }

    /// Takes the whole order, or none of it.
    pub fn accept(&mut self, code: &str, order: Order) -> Result<(), Refusal> {
        if self.orders.contains_key(code) {
            return Err(Refusal::worded(
                "DUPLICATE",
                format!("the order {code} exists"),
            ));
        }
        let mut wanted = BTreeMap::<&str, u64>::new();
        for line in &order.lines {
            *wanted.entry(&line.item_code).or_default() += line.quantity;
        }
        for (code, quantity) in wanted {
            let unknown =
                || Refusal::worded("UNKNOWN-ITEM", format!("{code} has not been synchronized"));
            if self.items.get(code).ok_or_else(unknown)?.free < quantity && order.kind.is_outbound()
            {
                return Err(Refusal::worded(
                    "SHORT",
                    format!("there is not enough of {code}"),
                ));
            }
        }
        self.orders.insert(code.into(), order);
        Ok(())
    }

    /// Moves an order on, and its goods with it. Only an accepted order can move again.
    pub fn advance(&mut self, code: &str, to: State, now: i64) -> Result<&Order, Refusal> {
        let order = self
            .orders
            .get_mut(code)
            .ok_or_else(|| unknown_order(code))?;
        match order.state() {
            Some(state) if state == to => return Ok(order),
            None | Some(State::Accepted) => order.history.push((to, now)),
            Some(state) => {
                let message = format!("the order {code} is {}", order.status(state));
                return Err(Refusal::worded("TOO-LATE", message));
            }
        }
        for Line {
            item_code,
            quantity,
            ..
        } in &order.lines
        {
            let Some(item) = self.items.get_mut(item_code) else {
                continue;
            };
            (item.free, item.locked) = match (order.kind.is_outbound(), to) {
                (true, State::Accepted) => (item.free - quantity, item.locked + quantity),
                (true, State::Done) => (item.free, item.locked - quantity),
                (true, State::Cancelled) => (item.free + quantity, item.locked - quantity),
                (false, State::Done) => (item.free + quantity, item.locked),
                (false, State::Accepted | State::Cancelled) => continue,
            };
        }
        Ok(order)
    }
}

pub(super) fn unknown_order(code: &str) -> Refusal {
    Refusal::worded("UNKNOWN-ORDER", format!("there is no order {code}"))
}
