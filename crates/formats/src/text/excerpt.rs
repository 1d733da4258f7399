//! The beginning of a stored file, decoded for display.

use bytesize::ByteSize;
use podium_problem_core::{BlobError, BlobId, BlobStore};
use serde::Serialize;
use utoipa::ToSchema;

use super::decode;

/// The beginning of a file, as text for display. The file itself keeps its bytes.
#[derive(Debug, Serialize, ToSchema)]
pub struct Excerpt {
    pub text: String,
    /// The size of the whole file.
    pub bytes: u64,
    pub is_cut: bool,
}

impl Excerpt {
    pub fn of(blobs: &BlobStore, id: BlobId, limit: ByteSize) -> Result<Self, BlobError> {
        let (start, bytes) = (blobs.read_start(id, limit)?, blobs.size(id)?.as_u64());
        Ok(Self::new(&start, bytes))
    }

    fn new(start: &[u8], bytes: u64) -> Self {
        let is_cut = (start.len() as u64) < bytes;
        // Half a character at the cut would make good UTF-8 look like some other encoding.
        let whole = match str::from_utf8(start) {
            Err(error) if is_cut && error.error_len().is_none() => &start[..error.valid_up_to()],
            _ => start,
        };
        let text = decode(whole);
        Self {
            text,
            bytes,
            is_cut,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Excerpt;

    #[test]
    fn a_cut_through_a_character_drops_only_that_character() {
        let text = "é€€".as_bytes();
        for (length, expected) in [(5, "é€"), (6, "é€"), (7, "é€"), (8, "é€€")] {
            let excerpt = Excerpt::new(&text[..length], 8);
            assert_eq!((&*excerpt.text, excerpt.is_cut), (expected, length < 8));
        }
    }
}
