//! What one call's outcome says of the network, the clock, and the app's key and secret.

use kaifang::{Error, ErrorKind, Timestamp};

use super::report::Report;
use crate::platforms::{BASE_URL_VARIABLE, Platform};

/// A `Date` header has whole seconds, and a proxy's clock is not exact either.
const CLOCK_SLACK_SECONDS: i64 = 60;

/// Whether the failure is the app's, so that it would be the same for any shop and any method.
pub fn concerns_the_app(error: &Error) -> bool {
    use ErrorKind::{Clock, Credentials, Signature, Transport};
    matches!(cause(error), Transport | Credentials | Signature | Clock)
        || is_not_the_gateways(error)
}

/// Not every gateway has a documented code for an unknown key.
fn cause(error: &Error) -> ErrorKind {
    let letters = error.message().to_lowercase().replace(['_', ' '], "");
    let names_the_key = ["appkey", "appid", "clientid"]
        .iter()
        .any(|name| letters.contains(name));
    match error.kind() {
        ErrorKind::Rejected if names_the_key => ErrorKind::Credentials,
        kind => kind,
    }
}

/// An HTTP status with no envelope, or a body that is none, comes from something in between.
fn is_not_the_gateways(error: &Error) -> bool {
    let message = error.message();
    message.starts_with("HTTP ") || message.contains("is not the platform's envelope")
}

/// `now` is the client's, after the call. Says whether further calls are worth making.
pub fn judge(
    report: &mut Report,
    platform: Platform,
    failure: Option<&Error>,
    now: Timestamp,
) -> bool {
    if let Some(error) =
        failure.filter(|error| error.kind() == ErrorKind::Transport || is_not_the_gateways(error))
    {
        let remedy = format!(
            "check this machine's network, DNS and HTTPS_PROXY, and --base-url or {BASE_URL_VARIABLE} if you set it"
        );
        report.fail("network", error, remedy);
        return false;
    }
    report.ok("network", "the gateway answers");

    let remedy = "set this machine's clock, best with NTP";
    let ahead = (Timestamp::now().unix_millis() - now.unix_millis()) / 1_000;
    match failure.filter(|error| error.kind() == ErrorKind::Clock) {
        Some(error) => {
            report.fail("clock", error, remedy);
            return false;
        }
        None if ahead.abs() > CLOCK_SLACK_SECONDS => {
            let side = if ahead > 0 { "ahead of" } else { "behind" };
            let found = format!("it is {} seconds {side} the gateway's", ahead.abs());
            report.fail("clock", found, remedy);
        }
        None => report.ok("clock", "the gateway accepts it"),
    }

    let credentials = platform.credentials();
    let (error, variable) = match failure.map(|error| (error, cause(error))) {
        Some((error, ErrorKind::Credentials)) if error.message().contains("secret") => {
            (error, credentials.secret)
        }
        Some((error, ErrorKind::Credentials)) => (error, credentials.key),
        Some((error, ErrorKind::Signature)) => (error, credentials.secret),
        Some(_) => {
            report.remark(
                "key and secret",
                "not confirmed, as the call failed for another reason",
            );
            return true;
        }
        None => {
            report.ok("key and secret", "the gateway accepts them");
            return true;
        }
    };
    let remedy = format!(
        "set {} to {}, as the platform's console shows it",
        variable.name, variable.meaning
    );
    report.fail("key and secret", error, remedy);
    false
}
