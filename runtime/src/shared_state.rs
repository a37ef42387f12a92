//! Locks and maps that live as long as a client does.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks a mutex even if a holder panicked: no section in this crate leaves its data half-changed.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Sweeping a map only when it would otherwise grow keeps it small at little cost a call.
pub(crate) fn is_full<V>(map: &HashMap<String, V>) -> bool {
    map.len() == map.capacity()
}
