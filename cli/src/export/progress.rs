//! The progress bar. No list says how many orders a range holds, so it measures time.

use std::ops::Range;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use kaifang::Timestamp;

/// Draws on standard error, and only if that is a terminal.
pub struct Progress {
    bar: ProgressBar,
    from: Timestamp,
    orders: u64,
}

impl Progress {
    /// Starts from the `orders` that earlier runs wrote.
    pub fn new(range: Range<Timestamp>, orders: u64) -> Self {
        let length = seconds(range.start..range.end.min(Timestamp::now()));
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {msg}");
        let bar = ProgressBar::new(length)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_finish(ProgressFinish::AndClear);
        bar.tick();
        Self {
            bar,
            from: range.start,
            orders,
        }
    }

    pub fn advance(&mut self, orders: usize, reached: Timestamp) {
        self.orders += orders as u64;
        self.bar.set_position(seconds(self.from..reached));
        self.bar.set_message(count(self.orders));
    }

    /// Takes the bar away while `print` runs, since both may go to one terminal.
    pub fn hidden<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.suspend(print)
    }

    /// Takes the bar away, and gives the number of orders.
    pub fn finish(self) -> u64 {
        self.orders
    }
}

/// "1 order", "2 orders".
pub fn count(orders: u64) -> String {
    format!("{orders} order{}", if orders == 1 { "" } else { "s" })
}

fn seconds(range: Range<Timestamp>) -> u64 {
    range
        .end
        .duration_since(range.start)
        .map_or(0, |length| length.as_secs())
}
