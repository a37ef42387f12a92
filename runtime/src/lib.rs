//! Signed, typed calls to Chinese commerce platforms.
