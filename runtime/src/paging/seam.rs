//! Whether a page joins up with those before it, on a list whose rows shift between calls.
//!
//! Two pages join up if they are neighbours under one total, or if the second begins with a row that
//! is known to be joined. Every page here is in the order in which the list is read.

use super::tally::Tally;

#[derive(Debug, Default)]
pub(super) struct Seam {
    /// The last row of the last page that joined up.
    frontier: Option<u64>,
    /// Whether the total has fallen, and whether it has risen, since that page.
    fell: bool,
    rose: bool,
    /// The latest page that did not join up, and how many in a row have not.
    adrift: Vec<u64>,
    steps: u32,
}

impl Seam {
    pub fn shift(&mut self, fell: bool) {
        self.fell |= fell;
        self.rose |= !fell;
    }

    /// Whether the total has changed in this direction since the last page that joined up.
    pub fn has_shifted(&self, fell: bool) -> bool {
        if fell { self.fell } else { self.rose }
    }

    /// Whether no row can lie between `page` and the rows that have been linked since `time`.
    pub fn joins_up(&self, page: &[u64], tally: &Tally, time: u64) -> bool {
        !(self.fell || self.rose)
            || page
                .first()
                .is_some_and(|&id| tally.is_linked_since(id, time))
    }

    /// Keeps a page that does not join up, and says how many in a row have not.
    pub fn set_adrift(&mut self, page: Vec<u64>) -> u32 {
        self.adrift = page;
        self.steps += 1;
        self.steps
    }

    /// Takes a page that joins up, which may also tie in the one that was adrift.
    pub fn extend(&mut self, page: &[u64], tally: &mut Tally) {
        tally.link(page);
        let last = page.last().copied();
        if last.is_some_and(|last| self.adrift.contains(&last)) {
            tally.link(&self.adrift);
        } else if self.steps == 1 && last == self.frontier && self.fell != self.rose {
            // The page before is as it was, so the change lay beyond it, and nothing slipped between.
            tally.link(self.adrift.get(..1).unwrap_or_default());
        }
        *self = Self {
            frontier: last.or(self.frontier),
            ..Self::default()
        };
    }
}
