//! A request taken apart (`sent`), and signed again by its platform's rules (`recipe`).

pub mod clock;
mod finding;
mod mask;
mod recipe;
mod rules;
mod sent;
pub mod spelling;

pub use self::{
    clock::Clock,
    finding::Finding,
    mask::Mask,
    recipe::{Algorithm, Order, Place, Recipe},
    rules::Signing,
    sent::{Param, Sent},
    spelling::Spelling,
};
