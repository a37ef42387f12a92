//! Finds the quotes in JSON ahead of the scanner.
//!
//! A search from the start of each string cannot begin until the last one has ended. Marking all
//! quotes first breaks that chain, and one word of marks then shows both strings of most members.

const BLOCK: usize = 64;

/// The fewest bytes that [`Quotes::ahead`] covers: a word, less the bits before an offset in its byte.
const REACH: usize = 64 - 7;

/// A bit for each byte of a text, set for its quotes.
pub(super) struct Quotes {
    /// Ends in a spare word, so that a whole one can be read at any offset in the text.
    marks: Vec<u8>,
    length: usize,
}

impl Quotes {
    pub(super) fn of(text: &[u8]) -> Self {
        let (blocks, rest) = text.as_chunks();
        let mut last = [0; BLOCK];
        last[..rest.len()].copy_from_slice(rest);

        let mut words = Vec::with_capacity(blocks.len() + 2);
        words.extend(blocks.iter().map(|block| block_marks(block).to_le_bytes()));
        words.extend([block_marks(&last).to_le_bytes(), [0; 8]]);
        Self {
            marks: words.into_flattened(),
            length: text.len(),
        }
    }

    /// The marks of at least [`REACH`] bytes from `at` on, the nearest lowest.
    #[inline]
    pub(super) fn ahead(&self, at: usize) -> u64 {
        match self.marks.get(at / 8..at / 8 + 8).map(<[u8; 8]>::try_from) {
            Some(Ok(word)) => u64::from_le_bytes(word) >> (at % 8),
            _ => 0,
        }
    }

    /// The offset of the first quote from `at` on. When there is none, the text's length.
    #[inline]
    pub(super) fn next(&self, mut at: usize) -> usize {
        while at < self.length {
            match self.ahead(at) {
                0 => at += REACH,
                marks => return at + marks.trailing_zeros() as usize,
            }
        }
        self.length
    }
}

/// Safe Rust cannot ask for a vector's mask, so this is written for the compiler to vectorize with
/// the instructions that every processor has. The block is a matrix of 8 by 8 bytes: its rows are
/// compared and merged into one word, which leaves the matrix of bits transposed.
#[inline(never)]
fn block_marks(block: &[u8; BLOCK]) -> u64 {
    const TRANSPOSITION: [(u32, u64); 3] = [
        (7, 0x00AA_00AA_00AA_00AA),
        (14, 0x0000_CCCC_0000_CCCC),
        (28, 0x0000_0000_F0F0_F0F0),
    ];

    let mut hits = [0; BLOCK];
    for (index, (hit, &byte)) in hits.iter_mut().zip(block).enumerate() {
        *hit = u8::from(byte == b'"') << (index / 8);
    }
    let rows = hits.as_chunks().0.iter();
    let transposed = rows.fold(0, |merged, row| merged | u64::from_le_bytes(*row));
    TRANSPOSITION
        .iter()
        .fold(transposed, |bits, &(distance, lower)| {
            let differing = (bits ^ (bits >> distance)) & lower;
            bits ^ differing ^ (differing << distance)
        })
}
