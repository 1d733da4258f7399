//! Natural ordering of names that contain numbers.

use std::cmp::Ordering;

/// Orders numbers in names by value: `2` comes before `10`. Only equal names compare as equal.
pub fn natural_order(left: &str, right: &str) -> Ordering {
    pieces(left).cmp(pieces(right)).then(left.cmp(right))
}

/// Runs of digits compare by value, however long they are, and before any other run.
fn pieces(name: &str) -> impl Iterator<Item = (bool, usize, &[u8])> {
    let same_kind = |a: &u8, b: &u8| a.is_ascii_digit() == b.is_ascii_digit();
    name.as_bytes().chunk_by(same_kind).map(|run| {
        if run[0].is_ascii_digit() {
            let zeros = run.iter().take_while(|&&digit| digit == b'0').count();
            (false, run.len() - zeros, &run[zeros..])
        } else {
            (true, 0, run)
        }
    })
}
