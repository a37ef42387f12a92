//! Finds the quotes in JSON ahead of the scanner.
//!
//! A search from the start of each string cannot begin until the last one has ended. Marking the
//! quotes of 64 bytes at once breaks that chain, and lets the processor overlap several fields.

const BLOCK: usize = 64;

/// The offsets of a text's quotes, in order.
pub(super) struct Quotes<'a> {
    bytes: &'a [u8],
    block: usize,
    /// A bit for each quote not yet given out, in the block that starts at `block`.
    marks: u64,
    /// The next block's marks, made early so that they are ready when wanted.
    upcoming: u64,
}

impl<'a> Quotes<'a> {
    pub(super) fn starting_at(bytes: &'a [u8], at: usize) -> Self {
        Self {
            bytes,
            block: at,
            marks: marks(bytes, at),
            upcoming: marks(bytes, at + BLOCK),
        }
    }

    /// The offset of the next quote. When none is left, the text's length.
    #[inline]
    pub(super) fn pop(&mut self) -> usize {
        while self.marks == 0 {
            self.block += BLOCK;
            if self.block >= self.bytes.len() {
                return self.bytes.len();
            }
            self.marks = self.upcoming;
            self.upcoming = marks(self.bytes, self.block + BLOCK);
        }
        let offset = self.block + self.marks.trailing_zeros() as usize;
        self.marks &= self.marks - 1;
        offset
    }
}

#[inline(never)]
fn marks(bytes: &[u8], at: usize) -> u64 {
    let rest = bytes.get(at..).unwrap_or_default();
    match rest.first_chunk() {
        Some(block) => block_marks(block),
        None => rest
            .iter()
            .rfold(0, |marks, &byte| marks << 1 | u64::from(byte == b'"')),
    }
}

/// Safe Rust cannot ask for a vector's mask, so this is written for the compiler to vectorize with
/// the instructions that every processor has. The block is a matrix of 8 by 8 bytes: its rows are
/// compared and merged into one word, which leaves the matrix of bits transposed.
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
