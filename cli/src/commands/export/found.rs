//! Which shops an export in the common columns is of.

use anyhow::{Result, bail};

use crate::{
    output,
    platforms::{GatewayOptions, Member, Platform},
    store::{Caller, Connection},
};

/// The shops to read, and the platforms whose shops could not be found.
#[derive(Default)]
pub struct Found {
    pub members: Vec<Member>,
    pub failures: Vec<(Platform, anyhow::Error)>,
}

impl Found {
    pub async fn everywhere(gateway: &GatewayOptions) -> Result<Self> {
        let platforms = Platform::set_up(|platform| platform.marketplace().is_some())?;
        let connection = gateway.for_stored_shops().await?;
        let mut found = Self::default();
        for platform in platforms {
            if let Err(error) = found.add_all_of(platform, &connection).await {
                found.failures.push((platform, error));
            }
        }
        if gateway.shops.is_empty() {
            name_those_left_out();
            return Ok(found);
        }
        let is_found = |typed: &&String| found.members.iter().any(|member| member.is_called(typed));
        match gateway.shops.iter().find(|typed| !is_found(typed)) {
            // The platform that has it may be one that failed.
            Some(typed) if found.failures.is_empty() => {
                bail!("the store has no shop {typed}; `kaifang shops` lists those it has")
            }
            Some(_) => {}
            None => found.failures.clear(),
        }
        (found.members).retain(|member| gateway.shops.iter().any(|typed| member.is_called(typed)));
        Ok(found)
    }

    async fn add_all_of(&mut self, platform: Platform, connection: &Connection) -> Result<()> {
        let app = platform.as_marketplace()?.connect(connection)?;
        self.members
            .extend(Member::of_the_environment(platform, &*app)?);
        self.members.extend(Member::stored(platform, &*app).await?);
        Ok(())
    }

    /// The shops that `--shop` names, or else the one of the environment.
    pub async fn on(platform: Platform, gateway: &GatewayOptions) -> Result<Self> {
        let marketplace = platform.as_marketplace()?;
        let mut found = Self::default();
        if gateway.shops.is_empty() {
            let connection = gateway.for_shop(platform).await?;
            let app = marketplace.connect(&connection)?;
            found
                .members
                .push(Member::new(platform, &*app, connection.caller));
            return Ok(found);
        }
        let app = marketplace.connect(&gateway.for_stored_shops().await?)?;
        let stored = Member::stored(platform, &*app).await?;
        for typed in &gateway.shops {
            // Two shops can have one name.
            let mut called = stored.clone();
            called.retain(|member| member.is_called(typed));
            if called.is_empty() {
                called.push(Member::new(platform, &*app, Caller::Shop(typed.clone())));
            }
            for member in called {
                if (found.members.iter()).all(|other| other.shop.id() != member.shop.id()) {
                    found.members.push(member);
                }
            }
        }
        Ok(found)
    }
}

/// A store lists the shops of one app at a time, so it cannot show those of an app that is not set up.
fn name_those_left_out() {
    let mut unset = Vec::new();
    for platform in Platform::all() {
        match (platform.marketplace(), platform.credentials().are_begun()) {
            (Some(_), false) => unset.push(platform.name()),
            (None, true) if platform.orders().is_some() => {
                output::note(format!("{platform} is no marketplace, and is left out"));
            }
            _ => {}
        }
    }
    if !unset.is_empty() {
        output::note(format!(
            "no credentials are set for {}, so any shop there is left out",
            unset.join(", ")
        ));
    }
}
