//! One platform: its app, and then each of its shops.

use anyhow::Result;
use futures_util::{StreamExt, stream};
use kaifang::{Endpoint, ErrorKind};
use kaifang_apis::shop::Ability;

use super::{gateway, report::Report, shop};
use crate::{
    platforms::{
        GatewayOptions, Member, Platform,
        profile::{Given, Marketplace, Shops, Token},
    },
    store::{Caller, Connection},
};

const SHOPS_AT_ONCE: usize = 4;

pub const MEND_THE_STORE: &str = "check --store or KAIFANG_STORE, and put the key that the tokens \
    were stored under in KAIFANG_STORE_KEY";

const SET_IT: &str = "set the variable, from the app's page in the platform's console";

/// Gives the report, and the shops that it is about: those of `--shop`, or else all.
pub async fn check(
    platform: Platform,
    connection: &Connection,
    options: &GatewayOptions,
) -> (Report, Vec<Member>) {
    let mut report = Report::heading(platform);
    let connect = |marketplace: Marketplace| match platform.credentials().token {
        // Only asking for the token shows whether the secret is right, so a stored one is not used.
        Token::Own(_) => marketplace.connect(&options.without_a_store()?),
        _ => marketplace.connect(connection),
    };
    let checked = match platform.marketplace() {
        Some(marketplace) => match connect(marketplace) {
            Ok(app) => with_shops(&mut report, platform, &*app, &options.shops).await,
            Err(error) => Err(error),
        },
        None => alone(&mut report, platform, options)
            .await
            .map(|()| Vec::new()),
    };
    let members = checked.unwrap_or_else(|error| {
        report.fail("credentials", error, SET_IT);
        Vec::new()
    });
    (report, members)
}

async fn with_shops(
    report: &mut Report,
    platform: Platform,
    app: &dyn Shops,
    picked: &[String],
) -> Result<Vec<Member>> {
    let stored = Member::stored(platform, app).await.unwrap_or_else(|error| {
        report.fail("stored shops", error, MEND_THE_STORE);
        Vec::new()
    });
    if !stored.is_empty() {
        report.ok("stored shops", format_args!("{} can be read", stored.len()));
        if let Err(error) = platform.credentials().check_oauth() {
            report.fail("refresh", error, SET_IT);
        }
    }
    let mut members: Vec<_> = Member::of_the_environment(platform, app)?
        .into_iter()
        .chain(stored)
        .collect();
    if !picked.is_empty() {
        members.retain(|member| picked.iter().any(|typed| member.is_called(typed)));
    } else if members.is_empty() && report.failures == 0 {
        let remedy =
            format!("run `kaifang login {platform}`, or set the platform's _TOKEN variable");
        report.fail(
            "token",
            "no shop is stored, and the environment names none",
            remedy,
        );
    }

    // Shops are taken one at a time until one has shown whether the app itself works.
    let (mut shops, mut rest, mut first_call) = (Report::default(), members.iter(), None);
    while first_call.is_none()
        && let Some(member) = rest.next()
    {
        let checked = shop::check(member, || app.now()).await;
        shops.append(checked.report);
        first_call = checked.first_call;
    }
    let first_call = match first_call {
        Some(outcome) => outcome,
        // A token that no shop has still shows whether the gateway gets as far as looking at it.
        None => {
            app.shop(&Caller::Token("no-such-token".to_owned()))
                .probe(Ability::Orders)
                .await
        }
    };
    if gateway::judge(report, platform, first_call.err().as_ref(), app.now()) {
        let mut rest = stream::iter(rest)
            .map(|member| shop::check(member, || app.now()))
            .buffered(SHOPS_AT_ONCE);
        while let Some(checked) = rest.next().await {
            shops.append(checked.report);
            if let Some(Err(error)) = checked.first_call
                && gateway::concerns_the_app(&error)
            {
                shops.fail("token", error, "run `kaifang doctor` again");
            }
        }
        report.append(shops);
    }
    Ok(members)
}

/// A platform that is no marketplace.
async fn alone(report: &mut Report, platform: Platform, options: &GatewayOptions) -> Result<()> {
    // With a store, counting this call against a daily budget would create the file.
    let app = options
        .without_a_store()?
        .app(platform.app(&Given::default())?)?;
    let Some(method) = platform.harmless_read() else {
        report.remark(
            "credentials",
            "they are set; no method is known to only read, so none was called",
        );
        return Ok(());
    };
    let token = platform.credentials().token.read()?;
    let client = token.map_or(Caller::App, Caller::Token).of(&app);
    let failure = client
        .untyped(Endpoint::new(method).idempotent())
        .call()
        .await
        .err();
    if gateway::judge(report, platform, failure.as_ref(), app.now()) {
        match failure {
            // It was called with no parameters.
            Some(error)
                if matches!(
                    error.kind(),
                    ErrorKind::InvalidRequest | ErrorKind::Rejected
                ) =>
            {
                report.remark(
                    "a read",
                    format_args!("it was sent with no parameters: {error}"),
                );
            }
            Some(error) => report.fail(
                "a read",
                error,
                "check the app's rights, its token and its quota in the platform's console",
            ),
            None => report.ok("a read", format_args!("{method} is allowed")),
        }
    }
    Ok(())
}
