//! Finds the passages that two sources share, for showing them side by side.

use std::collections::HashMap;

use serde::Serialize;
use utoipa::ToSchema;

use super::{GRAM, Token, grams};

/// The most places in the second source that are tried as the start of one run.
const MAX_TRIED: usize = 16;

/// Lines count from 1, and both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct Lines {
    pub from: u32,
    pub to: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct Passage {
    pub first: Lines,
    pub second: Lines,
}

/// The shared passages, in the first source's order. No token is in two passages, and the longest
/// are chosen first.
pub fn passages(first: &[Token], second: &[Token]) -> Vec<Passage> {
    let mut runs = common_runs(first, second);
    runs.sort_by_key(|&(_, _, length)| std::cmp::Reverse(length));
    let mut taken = (vec![false; first.len()], vec![false; second.len()]);
    let mut passages = Vec::new();
    for (left, right, length) in runs {
        let offsets: Vec<usize> = (0..length)
            .filter(|it| !taken.0[left + it] && !taken.1[right + it])
            .collect();
        let stretches = offsets.chunk_by(|a, b| a + 1 == *b);
        for stretch in stretches.filter(|it| it.len() >= GRAM) {
            let (from, to) = (stretch[0], stretch[stretch.len() - 1]);
            taken.0[left + from..=left + to].fill(true);
            taken.1[right + from..=right + to].fill(true);
            let lines = |tokens: &[Token]| Lines {
                from: tokens[from].line,
                to: tokens[to].line,
            };
            passages.push(Passage {
                first: lines(&first[left..]),
                second: lines(&second[right..]),
            });
        }
    }
    passages.sort_by_key(|it| (it.first.from, it.first.to));
    passages
}

/// The runs of equal tokens, each as its start in `first`, its start in `second` and its length.
fn common_runs(first: &[Token], second: &[Token]) -> Vec<(usize, usize, usize)> {
    let mut starts: HashMap<u64, Vec<usize>> = HashMap::new();
    for (at, gram) in grams(second).enumerate() {
        starts.entry(gram).or_default().push(at);
    }
    // For each offset between the two sources, where in `first` the last run at that offset ended.
    let mut reached: HashMap<usize, usize> = HashMap::new();
    let mut budget = 64 * (first.len() + second.len());
    let mut runs = Vec::new();
    for (left, gram) in grams(first).enumerate() {
        for &right in starts.get(&gram).into_iter().flatten().take(MAX_TRIED) {
            let end = reached.entry(right.wrapping_sub(left)).or_default();
            if left >= *end {
                let pairs = first[left..].iter().zip(&second[right..]).take(budget);
                let length = pairs.take_while(|(a, b)| a.kind == b.kind).count();
                (*end, budget) = (left + length, budget - length);
                runs.push((left, right, length));
            }
        }
    }
    runs
}
