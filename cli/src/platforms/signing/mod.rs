//! A request taken apart (`sent`), and signed again by its platform's declaration (`rules`, `recipe`).

pub mod clock;
mod finding;
mod mask;
mod recipe;
pub mod rules;
mod sent;
pub mod spelling;

pub use self::{
    finding::Finding,
    mask::Mask,
    recipe::{Order, Recipe},
    rules::Place,
    sent::{Param, Sent, Signing},
};
