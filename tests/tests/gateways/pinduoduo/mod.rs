//! Pinduoduo's recorded cases and refusals.

mod cases;
mod refusals;
