//! One shop's token, and its permission for each thing that a `Shop` does.

use std::time::Duration;

use kaifang::{Endpoint, Error, ErrorKind, Timestamp, oauth::ShopInfo};
use kaifang_apis::shop::{Ability, Order, Refund, RefundStatus, Status};

use super::{gateway, report::Report, sample::Sample};
use crate::{
    output,
    platforms::{Member, profile::Token},
};

/// Long enough to reach a seller.
const NOTICE: Duration = Duration::from_hours(7 * 24);

const REPORT_IT: &str = "upgrade kaifang, and if this stays, send this report to its issue tracker";

pub struct Checked {
    pub report: Report,
    /// How the first call ended, if one was made.
    pub first_call: Option<Result<(), Error>>,
}

pub async fn check(member: &Member, now: impl Fn() -> Timestamp) -> Checked {
    let mut report = Report::heading(member);
    let mut first_call = None;
    let Member {
        platform,
        shop,
        stored,
        ..
    } = member;
    if stored.as_ref().is_some_and(ShopInfo::needs_consent) {
        report.fail("token", "the seller's consent has ended", new_token(member));
        return Checked { report, first_call };
    }
    for &ability in Ability::ALL {
        if shop.endpoints(ability).is_empty() {
            report.remark(ability, format_args!("{platform} has no method for this"));
            continue;
        }
        let granted = stored.as_ref().map_or(&[][..], |stored| stored.scopes());
        let mut lacking = shop.scopes(ability);
        lacking.retain(|scope| !granted.is_empty() && granted.iter().all(|own| own != scope));
        if !lacking.is_empty() {
            let found = format!("the seller's consent lacks {}", lacking.join(", "));
            report.fail(ability, found, new_token(member));
            continue;
        }

        let read = match ability {
            Ability::Orders => Sample::read(|| shop.orders(), now(), unknown_order)
                .await
                .map(Some),
            Ability::Refunds => Sample::read(|| shop.refunds(), now(), unknown_refund)
                .await
                .map(Some),
            _ => shop.probe(ability).await.map(|()| None),
        };
        let is_first = first_call.is_none();
        first_call.get_or_insert_with(|| read.as_ref().map(drop).map_err(Clone::clone));
        match read {
            Err(error) if is_first && gateway::concerns_the_app(&error) => break,
            Err(error) if error.kind() == ErrorKind::Token => {
                report.fail("token", error, new_token(member));
                break;
            }
            read => {
                if is_first {
                    judge_token(&mut report, member, read.is_ok());
                }
                judge(&mut report, member, ability, read);
            }
        }
    }
    Checked { report, first_call }
}

fn judge_token(report: &mut Report, member: &Member, is_accepted: bool) {
    let soon = Timestamp::now().checked_add(NOTICE);
    let ends = member.stored.as_ref().and_then(ShopInfo::consent_due_at);
    match ends.filter(|&ends| Some(ends) < soon) {
        Some(ends) => report.remark(
            "token",
            format_args!(
                "the consent ends at {}; before then, {}",
                output::local_time(ends),
                new_token(member)
            ),
        ),
        None if is_accepted => report.ok("token", "the gateway accepts it"),
        None => report.remark(
            "token",
            "not confirmed, as the call failed for another reason",
        ),
    }
}

fn judge(
    report: &mut Report,
    member: &Member,
    ability: Ability,
    read: Result<Option<Sample>, Error>,
) {
    let sample = match read {
        Ok(Some(sample)) => sample,
        Ok(None) => {
            return report.ok(
                ability,
                "a related read is allowed; the write itself was not tried",
            );
        }
        Err(error) => return report.fail(ability, &error, remedy(member, ability, &error)),
    };
    match sample.rows {
        0 => report.ok(
            ability,
            "allowed; no recent row came, so the model was not tried",
        ),
        rows => report.ok(ability, format_args!("allowed; recent rows read: {rows}")),
    }
    for misfit in sample.misfits {
        report.fail(
            ability,
            format_args!("a field does not fit: {misfit}"),
            REPORT_IT,
        );
    }
    for status in sample.unknown {
        report.fail(
            ability,
            format_args!("the status {status:.64} is not known"),
            REPORT_IT,
        );
    }
}

fn remedy(member: &Member, ability: Ability, error: &Error) -> String {
    let endpoints = member.shop.endpoints(ability);
    let methods: Vec<_> = endpoints.iter().map(Endpoint::method).collect();
    let scopes = member.shop.scopes(ability);
    match error.kind() {
        ErrorKind::Permission if scopes.is_empty() => format!(
            "in the platform's console, apply for {}, and allow this machine's IP address",
            methods.join(", ")
        ),
        ErrorKind::Permission => format!(
            "in the platform's console, apply for {}; then {}",
            scopes.join(", "),
            new_token(member)
        ),
        ErrorKind::RateLimited
        | ErrorKind::QuotaExhausted
        | ErrorKind::Unavailable
        | ErrorKind::Transport => "run `kaifang doctor` again later".to_owned(),
        ErrorKind::Store => "check --store and KAIFANG_STORE_KEY".to_owned(),
        ErrorKind::Decode => REPORT_IT.to_owned(),
        _ => "look the code up in the platform's documentation; the shop may not have this service"
            .to_owned(),
    }
}

fn new_token(member: &Member) -> String {
    let login = format!(
        "have the seller consent again, with `kaifang login {}`",
        member.platform
    );
    let token = member.platform.credentials().token;
    match token.variable() {
        Some(variable) if matches!(token, Token::Own(_)) => {
            format!(
                "unset {}, and check the app's key and secret",
                variable.name
            )
        }
        Some(variable) if member.stored.is_none() => {
            format!("put a new token in {}, or {login}", variable.name)
        }
        _ => login,
    }
}

fn unknown_order(order: &Order) -> Option<String> {
    (order.status == Status::Unknown).then(|| shown(order.platform_status.as_deref()))
}

fn unknown_refund(refund: &Refund) -> Option<String> {
    (refund.status == RefundStatus::Unknown).then(|| shown(refund.platform_status.as_deref()))
}

fn shown(status: Option<&str>) -> String {
    status.unwrap_or("that is left out").to_owned()
}
