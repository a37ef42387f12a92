//! What decides an export's content, and so whether a file is the one that a command line means.

use std::{fmt, path::Path, time::Duration};

use clap::ValueEnum;
use kaifang::Timestamp;
use kaifang_apis::orders::By;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::{input, store::Caller};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Subject {
    #[default]
    Orders,
    Refunds,
}

impl Subject {
    pub fn plural(self) -> &'static str {
        match self {
            Self::Orders => "orders",
            Self::Refunds => "refunds",
        }
    }

    /// "1 order", "2 orders".
    pub fn count(self, count: u64) -> String {
        let ending = if count == 1 { "s" } else { "" };
        let noun = self.plural().strip_suffix(ending).unwrap_or_default();
        format!("{count} {noun}")
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    #[default]
    Jsonl,
    Csv,
    Xlsx,
}

impl Format {
    /// The one that a file's name ends in, or else JSON Lines.
    pub fn of(path: &Path) -> Self {
        let ending = path.extension().unwrap_or_default().to_string_lossy();
        Self::from_str(&ending, true).unwrap_or_default()
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Jsonl => "JSON Lines",
            Self::Csv => "CSV",
            Self::Xlsx => "XLSX",
        })
    }
}

/// `--by`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Moment {
    Changed,
    Created,
}

impl From<Moment> for By {
    fn from(moment: Moment) -> Self {
        match moment {
            Moment::Changed => Self::Changed,
            Moment::Created => Self::Created,
        }
    }
}

/// `--columns`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Columns {
    #[default]
    Platform,
    Common,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    #[default]
    #[value(alias = "english")]
    En,
    #[value(aliases = ["zh-cn", "zh_cn", "chinese", "中文"])]
    Zh,
}

impl Language {
    pub fn pick<T>(self, english: T, chinese: T) -> T {
        match self {
            Self::En => english,
            Self::Zh => chinese,
        }
    }
}

/// What stands in for a shop when a bare token is all that is known of it.
pub fn token_sha256(caller: &Caller) -> Option<String> {
    match caller {
        Caller::Token(token) => Some(hex::encode(Sha256::digest(token))),
        Caller::App | Caller::Shop(_) => None,
    }
}

/// A state file may lack the members that are optional or have a default.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Job {
    pub platform: String,
    /// Empty in the common columns, where each shop has its own.
    pub app_key: String,
    /// `--shop`, or the platform's own flag for one.
    pub shop: Option<String>,
    pub token_sha256: Option<String>,
    pub from: Timestamp,
    pub to: Timestamp,
    /// The words for an end that was relative to the first run, such as `yesterday`.
    pub from_words: Option<String>,
    pub to_words: Option<String>,
    pub fields: Vec<String>,
    #[serde(default)]
    pub subject: Subject,
    /// Set only if it is not the platform's default.
    pub by: Option<Moment>,
    #[serde(default)]
    pub format: Format,
    #[serde(default)]
    pub kind: Columns,
    #[serde(default)]
    pub language: Language,
    /// The header of the first run, which a later release may have added to.
    #[serde(default)]
    pub columns: Vec<String>,
    /// A CSV's long ids end in a tab.
    #[serde(default)]
    pub tabbed_ids: bool,
}

impl Job {
    /// The name of its first sheet.
    pub fn title(&self) -> &'static str {
        let chinese = match self.subject {
            Subject::Orders => "订单",
            Subject::Refunds => "售后",
        };
        self.language.pick(self.subject.plural(), chinese)
    }

    /// How this, the file's job, differs from the one asked for.
    pub fn difference(&self, asked: &Self, is_same_shop: bool) -> Option<String> {
        let agree = |own: &Option<String>, asked: &Option<String>| own.is_some() && own == asked;
        let is_same_range = (self.from == asked.from || agree(&self.from_words, &asked.from_words))
            && (self.to == asked.to || agree(&self.to_words, &asked.to_words));
        let fields = self.fields.iter().flat_map(|field| input::names(field));
        Some(if self.platform != asked.platform {
            format!("another platform, {}", self.platform)
        } else if self.subject != asked.subject {
            self.subject.plural().to_owned()
        } else if self.format != asked.format {
            format!("another format, {}", self.format)
        } else if self.kind != asked.kind {
            "other --columns".to_owned()
        } else if self.language != asked.language {
            "another --language".to_owned()
        } else if !is_same_range {
            format!("another range, from {} to {}", self.from, self.to)
        } else if self.by != asked.by {
            "another --by".to_owned()
        } else if self.app_key != asked.app_key {
            "another app's key".to_owned()
        } else if self.shop != asked.shop {
            format!(
                "another shop, {}",
                self.shop.as_deref().unwrap_or("not given by id")
            )
        } else if self.token_sha256 != asked.token_sha256 && !is_same_shop {
            "another token, so perhaps another shop (if it is the same, pass --same-shop)"
                .to_owned()
        } else if self.tabbed_ids && !asked.tabbed_ids {
            "a spreadsheet, and not with --plain-ids".to_owned()
        } else if !fields.eq(asked.fields.iter().cloned()) {
            "other --fields".to_owned()
        } else {
            return None;
        })
    }

    /// Whether the words that both jobs were asked in now mean another range than this one's.
    ///
    /// `now` moves between any two runs, so an end may always drift by `tolerance`.
    pub fn has_moved(&self, asked: &Self, is_complete: bool, tolerance: Duration) -> bool {
        let drift = |own: Timestamp, asked: Timestamp| {
            Duration::from_millis(own.unix_millis().abs_diff(asked.unix_millis()))
        };
        let at_the_start = if is_complete {
            Duration::ZERO
        } else {
            tolerance
        };
        drift(self.from, asked.from) > at_the_start || drift(self.to, asked.to) > tolerance
    }
}
