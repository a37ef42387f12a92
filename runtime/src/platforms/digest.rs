//! A digest in hex, for the platforms that sign so. The usual crates would allocate for it.

const DIGITS: &[u8; 16] = b"0123456789ABCDEF";

/// A digest of up to 32 bytes in hex, on the stack.
pub(super) struct Hex {
    digits: [u8; 64],
    length: usize,
}

impl Hex {
    pub(super) fn upper(digest: &[u8]) -> Self {
        let mut digits = [0; 64];
        for (pair, byte) in digits.chunks_exact_mut(2).zip(digest) {
            pair.copy_from_slice(&[
                DIGITS[usize::from(byte / 16)],
                DIGITS[usize::from(byte % 16)],
            ]);
        }
        Self {
            digits,
            length: digest.len().min(32) * 2,
        }
    }

    pub(super) fn lower(digest: &[u8]) -> Self {
        let mut hex = Self::upper(digest);
        hex.digits.make_ascii_lowercase();
        hex
    }

    pub(super) fn as_str(&self) -> &str {
        str::from_utf8(&self.digits[..self.length]).unwrap_or_default()
    }
}
