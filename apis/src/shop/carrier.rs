//! Carriers, by the names that people type.

use std::fmt;
use std::str::FromStr;

use kaifang::{Error, ErrorKind};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A carrier (快递公司). Each platform has its own code for it, which a [`Shop`](super::Shop) fills in.
///
/// It parses from a Chinese name, a short code or pinyin, in any letter case. Any other text of
/// ASCII letters and digits is taken as the platform's own code. A name that is not known is an
/// error, since a carrier's freight arm (快运) has nearly the same name and another code.
///
/// ```
/// use kaifang_apis::shop::Carrier;
///
/// for name in ["顺丰", "顺丰速运", "SF", "shunfeng"] {
///     assert_eq!(name.parse::<Carrier>()?, Carrier::Sf);
/// }
/// assert_eq!("annengwuliu".parse::<Carrier>()?, Carrier::code("annengwuliu"));
/// assert!("韵达快运".parse::<Carrier>().is_err());
/// # Ok::<(), kaifang::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Carrier {
    /// SF Express (顺丰).
    Sf,
    /// ZTO Express (中通).
    Zto,
    /// YTO Express (圆通).
    Yto,
    /// STO Express (申通).
    Sto,
    /// Yunda Express (韵达).
    Yunda,
    /// J&T Express (极兔).
    Jt,
    /// JD Logistics (京东).
    Jd,
    /// EMS.
    Ems,
    /// China Post's parcels (邮政快递包裹).
    ChinaPost,
    /// Deppon's express arm (德邦快递).
    Deppon,
    /// Any carrier, by one platform's own code for it. In a [`Parcel`](super::Parcel) it can be a
    /// name, where the platform gives no code.
    Code(String),
}

/// Each carrier's short code, its Chinese name, and what else it is called.
const KNOWN: [(Carrier, &str, &str, &[&str]); 10] = [
    (Carrier::Sf, "SF", "顺丰", &["shunfeng", "順豐"]),
    (Carrier::Zto, "ZTO", "中通", &["zhongtong"]),
    (Carrier::Yto, "YTO", "圆通", &["yuantong", "圓通"]),
    (Carrier::Sto, "STO", "申通", &["shentong"]),
    (Carrier::Yunda, "YUNDA", "韵达", &["YD", "韻達"]),
    (
        Carrier::Jt,
        "JT",
        "极兔",
        &["jitu", "jtexpress", "JTSD", "J&T", "極兔"],
    ),
    (Carrier::Jd, "JD", "京东", &["jingdong", "京东物流", "京東"]),
    (Carrier::Ems, "EMS", "EMS", &["邮政EMS", "中国邮政EMS"]),
    (
        Carrier::ChinaPost,
        "POSTB",
        "邮政快递包裹",
        &["youzhengguonei", "YZXB", "邮政包裹"],
    ),
    (
        Carrier::Deppon,
        "DBKD",
        "德邦快递",
        &["德邦", "deppon", "debang", "debangwuliu"],
    ),
];

impl Carrier {
    /// The carrier with this code of the platform's own, which is sent as it is.
    pub fn code(code: impl Into<String>) -> Self {
        Self::Code(code.into())
    }

    /// The carrier that a platform's reply names. `codes` is that platform's table.
    ///
    /// Blank text and `0` name none.
    pub fn read(text: &str, codes: &[(Self, &str)]) -> Option<Self> {
        let text = Some(text.trim()).filter(|text| !["", "0"].contains(text))?;
        let listed = codes.iter().find(|(_, code)| *code == text);
        let known = listed.map(|(carrier, _)| carrier.clone());
        Some(
            known
                .or_else(|| Self::named(text))
                .unwrap_or_else(|| Self::code(text)),
        )
    }

    /// Its usual Chinese name, such as 顺丰, or else the platform's code.
    pub fn name(&self) -> &str {
        self.spellings().1
    }

    fn spellings(&self) -> (&str, &str) {
        match (self, KNOWN.into_iter().find(|known| known.0 == *self)) {
            (_, Some((_, code, name, _))) => (code, name),
            (Self::Code(code), None) => (code, code),
            (_, None) => unreachable!("every carrier is in the table"),
        }
    }

    pub(super) fn named(text: &str) -> Option<Self> {
        // In lower case this is Deppon's express arm on one platform, and in capitals it is the
        // freight arm on another.
        if text == "DEBANGWULIU" {
            return None;
        }
        let text = text.trim();
        let stem = ["快递", "速运", "速递"]
            .into_iter()
            .find_map(|end| text.strip_suffix(end));
        let is_it = |name: &&str| name.eq_ignore_ascii_case(text) || Some(*name) == stem;
        let mut known = KNOWN.into_iter();
        let found =
            known.find(|(_, code, name, others)| [*code, name].iter().chain(*others).any(is_it));
        found.map(|known| known.0)
    }

    /// Its code in a platform's table.
    pub(super) fn among<'a>(&'a self, codes: &[(Self, &'a str)]) -> Option<&'a str> {
        match self {
            Self::Code(code) => Some(code),
            _ => codes
                .iter()
                .find(|(carrier, _)| carrier == self)
                .map(|(_, code)| *code),
        }
    }
}

impl FromStr for Carrier {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let is_code = !text.is_empty() && text.chars().all(is_part_of_a_code);
        let carrier = Self::named(text).or_else(|| is_code.then(|| Self::code(text)));
        carrier.ok_or_else(|| {
            let names = KNOWN.map(|known| known.2).join(", ");
            let message = format!(
                "the carrier {text:?} is not known; write one of {names}, or the platform's own code"
            );
            Error::new(ErrorKind::InvalidRequest, message)
        })
    }
}

pub(super) fn is_part_of_a_code(character: char) -> bool {
    character.is_ascii_alphanumeric() || ['-', '_'].contains(&character)
}

/// Its short code, such as `SF`, or else the platform's code. It is serialized as this too.
impl fmt::Display for Carrier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.spellings().0)
    }
}

impl Serialize for Carrier {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Carrier {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        Ok(Self::named(&text).unwrap_or(Self::Code(text)))
    }
}
