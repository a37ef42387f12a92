//! `kaifang call`: any method of any platform, by name.

mod dry_run;
mod params;

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
};

use anyhow::{Result, anyhow};
use clap::{Args, ValueEnum};
use kaifang::{
    Endpoint, ErrorKind, Kuaishou, RawJson, Timestamp, Top, Ymatou, Zhangzhongyun, kuaishou, top,
};

use self::params::{Argument, Value};
use crate::{
    exit,
    gateway::{FromEnv, GatewayOptions},
    input::Source,
    output,
    platform::PlatformName,
};

const AFTER_HELP: &str = "\
Examples:
  kaifang call top taobao.item.seller.get fields=title,price num_iid=11223344 --idempotent
  kaifang call top taobao.picture.upload picture_category_id=0 image_input_title=a.png img@a.png
  kaifang call kuaishou open.order.detail oid:=7104300007405429233 --verb get
  kaifang call zhangzhongyun /partners/channel/orders/list status=1 --dry-run
  kaifang call ymatou ymatou.sku.stock.update --params stock.json

Credentials come from KAIFANG_<PLATFORM>_KEY, _SECRET and _TOKEN.";

#[derive(Debug, Args)]
#[command(after_help = AFTER_HELP)]
pub struct Call {
    /// The platform to call
    #[arg(ignore_case = true)]
    platform: PlatformName,
    /// The method's name; for Zhangzhongyun, its path
    method: String,
    /// Parameters, by the platform's own names: name=text, name:=json or name@file
    #[arg(value_name = "PARAM")]
    arguments: Vec<Argument>,
    /// A JSON object of parameters; arguments replace those of the same name
    #[arg(long, value_name = "FILE")]
    params: Option<PathBuf>,
    /// Sending it twice does no harm, so it may be retried after any passing failure
    #[arg(long)]
    idempotent: bool,
    /// Show the request and the signed text, with secrets masked, and do not send it
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    protocol: Protocol,
    #[command(flatten)]
    gateway: GatewayOptions,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Protocol")]
struct Protocol {
    /// TOP and Kuaishou: how to sign [default: hmac-sha256]
    #[arg(long, ignore_case = true)]
    sign_method: Option<SignMethod>,
    /// TOP: the form of reply to ask for; the output is JSON in any case [default: json]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Kuaishou: the method's verb [default: get with --idempotent, or else post]
    #[arg(long, ignore_case = true)]
    verb: Option<Verb>,
    /// Kuaishou: print the whole reply, for a method that puts results beside `data`
    #[arg(long)]
    whole_reply: bool,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum SignMethod {
    Md5,
    Hmac,
    #[value(alias = "hmac_sha256")]
    HmacSha256,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Format {
    Json,
    #[value(alias = "simplify")]
    Simplified,
    Xml,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Verb {
    Get,
    Post,
}

impl Call {
    pub async fn run(self) -> Result<()> {
        self.protocol.check(self.platform)?;
        match self.platform {
            PlatformName::Top => self.call(self.protocol.top()?).await,
            PlatformName::Kuaishou => self.call(self.protocol.kuaishou()?).await,
            PlatformName::Zhangzhongyun => self.call(Zhangzhongyun::from_env()?).await,
            PlatformName::Ymatou => self.call(Ymatou::from_env()?).await,
        }
    }

    async fn call(&self, app: impl FromEnv) -> Result<()> {
        let params = params::gather(self.params.as_deref(), self.arguments.clone())?;
        let client = self.gateway.client(app).await?;
        let mut request = client.untyped(self.endpoint());
        for (name, value) in &params {
            request = match value {
                Value::Json(json) => request.param(name, json),
                Value::File(file) => request.param(name, file),
            };
        }
        if self.dry_run {
            client.load_token().await?;
            let signed = request.sign(Timestamp::now());
            return dry_run::show(self.platform, &signed.map_err(|error| self.blame(error))?);
        }
        let payload: RawJson = request.call_as().await.map_err(|error| self.blame(error))?;
        if self.platform == PlatformName::Kuaishou && payload.as_str() == "null" {
            output::note(
                "the call succeeded with no `data`; --whole-reply shows what is beside it",
            );
        }
        print(&payload)
    }

    /// Traces a failure to the command line, where that is its cause.
    fn blame(&self, error: kaifang::Error) -> anyhow::Error {
        match (error.kind(), error.code()) {
            // With no code and no reply, it is the client that refused, before sending.
            (ErrorKind::InvalidRequest, None) if error.raw_reply().is_none() => exit::usage(error),
            (_, Some("405")) if self.platform == PlatformName::Kuaishou => {
                anyhow!("{error}; pass the method's verb with --verb")
            }
            _ => self.gateway.blame_missing_token(self.platform, error),
        }
    }

    fn endpoint(&self) -> Endpoint {
        let mut endpoint = Endpoint::named(&self.method);
        if self.idempotent {
            endpoint = endpoint.idempotent();
        }
        if self.protocol.whole_reply {
            endpoint = endpoint.whole_reply();
        }
        match self.protocol.verb {
            Some(Verb::Get) => endpoint.with_verb(kaifang::Verb::Get),
            Some(Verb::Post) => endpoint.with_verb(kaifang::Verb::Post),
            None => endpoint,
        }
    }
}

impl Protocol {
    /// Refuses a flag that would silently do nothing.
    fn check(&self, platform: PlatformName) -> Result<()> {
        let (top, kuaishou) = (
            platform == PlatformName::Top,
            platform == PlatformName::Kuaishou,
        );
        let flag = match self.sign_method {
            Some(SignMethod::Hmac) if !top => "--sign-method hmac",
            Some(SignMethod::HmacSha256) if !top && !kuaishou => "--sign-method hmac-sha256",
            _ if self.format.is_some() && !top => "--format",
            _ if self.verb.is_some() && !kuaishou => "--verb",
            _ if self.whole_reply && !kuaishou => "--whole-reply",
            _ => return Ok(()),
        };
        Err(exit::usage(format!("{flag} does not apply to {platform}")))
    }

    fn top(&self) -> Result<Top> {
        let sign_method = match self.sign_method {
            Some(SignMethod::Md5) => top::SignMethod::Md5,
            Some(SignMethod::Hmac) => top::SignMethod::Hmac,
            Some(SignMethod::HmacSha256) | None => top::SignMethod::HmacSha256,
        };
        let format = match self.format {
            Some(Format::Json) | None => top::Format::Json,
            Some(Format::Simplified) => top::Format::SimplifiedJson,
            Some(Format::Xml) => top::Format::Xml,
        };
        Ok(Top::from_env()?.sign_method(sign_method).format(format))
    }

    fn kuaishou(&self) -> Result<Kuaishou> {
        Ok(Kuaishou::from_env()?.sign_method(match self.sign_method {
            Some(SignMethod::Md5) => kuaishou::SignMethod::Md5,
            _ => kuaishou::SignMethod::HmacSha256,
        }))
    }
}

/// Prints a payload indented for a person, and on one line for a program.
fn print(payload: &RawJson) -> Result<()> {
    if io::stdout().is_terminal()
        && let Ok(json) = Source::new("the payload", payload.as_str()).json()
    {
        return output::json(&json);
    }
    output::print(payload)
}
