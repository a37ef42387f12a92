//! The attributes of `kaifang`, which re-exports them.
