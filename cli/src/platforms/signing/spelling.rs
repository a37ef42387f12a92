//! How a digest is written down.

use base64::{Engine, engine::general_purpose::STANDARD_NO_PAD};
use kaifang::platform::declared::Output;
use percent_encoding::percent_decode_str;

use super::Finding;

pub fn write(output: Output, digest: &[u8]) -> String {
    output.write(digest, &mut [0; 64]).to_owned()
}

/// Says how `signature` differs from this spelling of the digest that it stands for.
pub fn fault(output: Output, signature: &str, digest: &[u8]) -> Option<Finding> {
    let (right, spelling) = (write(output, digest), described(output));
    let (cause, what) = if signature == right {
        return None;
    } else if signature.replace(' ', "+") == right {
        (
            "plus-as-space",
            "had a `+` that became a space; URL-encode it as %2B".to_owned(),
        )
    } else if signature.trim() == right {
        ("white-space", "has white space around it".to_owned())
    } else if signature.contains('%') {
        ("encoded-twice", "was URL-encoded twice".to_owned())
    } else if signature.eq_ignore_ascii_case(&right) {
        (
            "letter-case",
            format!("is in the wrong letter case; write it in {spelling}"),
        )
    } else if hex::decode(signature).is_ok() {
        (
            "hex-for-base64",
            "is in hex; write the digest's bytes in Base64".to_owned(),
        )
    } else if output == Output::Base64 {
        (
            "base64-variant",
            "is not the digest's bytes in standard, padded Base64".to_owned(),
        )
    } else {
        (
            "base64-for-hex",
            format!("is in Base64; write it in {spelling}"),
        )
    };
    Some(Finding::new(cause, format!("the signature {what}")))
}

pub fn described(output: Output) -> &'static str {
    match output {
        Output::UpperHex => "upper-case hex",
        Output::LowerHex => "lower-case hex",
        Output::Base64 => "Base64",
    }
}

/// The digest that a signature stands for, however it was written.
pub fn read(signature: &str) -> Option<Vec<u8>> {
    let text = percent_decode_str(signature).decode_utf8_lossy();
    hex::decode(text.trim()).ok().or_else(|| {
        let standard = text.trim_end().replace([' ', '-'], "+").replace('_', "/");
        let bytes = STANDARD_NO_PAD
            .decode(standard.trim_end_matches('='))
            .ok()?;
        // Some programs take the Base64 of the hex.
        Some(hex::decode(&bytes).unwrap_or(bytes))
    })
}
