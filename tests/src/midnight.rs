//! Budgets start afresh at midnight in GMT+8, which a test of one must not run across.

use std::time::Duration;

use kaifang::Timestamp;

/// Returns at once, unless the day has under three minutes left.
pub async fn clear_of_midnight() {
    let left = 86_400 - (Timestamp::now().unix_millis() / 1_000 + 8 * 3_600) % 86_400;
    if left < 180 {
        tokio::time::sleep(Duration::from_secs(left.unsigned_abs() + 1)).await;
    }
}
