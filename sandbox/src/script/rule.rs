//! Which calls a scripted action falls on.

use crate::gateway::{Call, Gateway};

#[derive(Debug)]
pub(crate) enum Target {
    Any,
    Gateway(Gateway),
    Method(String),
}

#[derive(Debug)]
pub(super) struct Selection {
    target: Target,
    pub skip: usize,
    /// How many more times it applies; `None` for ever.
    pub remaining: Option<usize>,
    pub rate: f64,
    pub random: fastrand::Rng,
}

impl Selection {
    pub fn new(target: Target) -> Self {
        Self {
            target,
            skip: 0,
            remaining: None,
            rate: 1.0,
            random: fastrand::Rng::with_seed(0),
        }
    }

    /// Whether `call` is chosen, counting it if so.
    fn takes(&mut self, call: &Call) -> bool {
        let targeted = match &self.target {
            Target::Any => true,
            Target::Gateway(gateway) => *gateway == call.gateway,
            Target::Method(method) => *method == call.method,
        };
        if !targeted || self.remaining == Some(0) {
            return false;
        }
        if self.skip > 0 {
            self.skip -= 1;
            return false;
        }
        let chosen = self.random.f64() < self.rate;
        if chosen && let Some(remaining) = &mut self.remaining {
            *remaining -= 1;
        }
        chosen
    }
}

/// Rules in order of precedence: counted ones as they were added, then standing ones, newest first.
pub(super) struct Rules<T>(Vec<(Selection, Vec<T>)>);

impl<T: Clone> Rules<T> {
    pub fn add(&mut self, selection: Selection, choices: Vec<T>) {
        self.0.retain(|(earlier, _)| earlier.remaining != Some(0));
        let counted = self
            .0
            .partition_point(|(earlier, _)| earlier.remaining.is_some());
        self.0.insert(counted, (selection, choices));
    }

    /// One choice from each rule that takes `call`. Rules that the caller does not get to are not
    /// used up.
    pub fn draw(&mut self, call: &Call) -> impl Iterator<Item = T> {
        self.0.iter_mut().filter_map(move |(selection, choices)| {
            selection
                .takes(call)
                .then(|| selection.random.choice(&*choices).cloned())?
        })
    }
}

impl<T> Default for Rules<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}
