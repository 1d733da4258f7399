//! Finds sources that are alike once names, literals, comments and layout are set aside.
//!
//! A source becomes a set of fingerprints: hashes of short runs of its tokens, thinned out by
//! winnowing. A fingerprint weighs less the more teams have it, so a template that all were given
//! counts for almost nothing. Each source is compared only with the few that share its rarest
//! fingerprints, so the work grows with the number of sources, not of pairs.

mod passages;
mod templates;
mod tokens;

use std::cmp::Reverse;
use std::collections::HashMap;

pub use passages::{Lines, Passage, passages};
pub use templates::Templates;
pub use tokens::{Syntax, Token, tokens};

#[allow(deprecated)]
pub use crate::deprecated::{Likeness, likenesses};

/// How many consecutive tokens are hashed together.
const GRAM: usize = 12;
/// The winnowing window: of this many consecutive hashes, at least one becomes a fingerprint.
const WINDOW: usize = 4;
/// Programs with fewer tokens are not compared, because they are alike by chance.
const MIN_TOKENS: usize = 40;
/// The most matching fingerprints of other sources that are examined for one source.
const SEARCH_BUDGET: usize = 2000;
/// The most sources, each of a different team, that one source is compared with in full.
const CANDIDATES: usize = 6;

/// The fingerprints of one program's text.
pub struct Source {
    /// Sources of one team are not compared.
    team: usize,
    /// In ascending order.
    fingerprints: Vec<u64>,
}

/// Two similar sources, as positions in the list of sources. `first` is less than `second`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SimilarPair {
    pub first: usize,
    pub second: usize,
    /// From 0 to 1: the weighted share of each source's fingerprints that the other source has too,
    /// averaged over the two.
    pub similarity: f64,
}

fn grams(tokens: &[Token]) -> impl Iterator<Item = u64> {
    tokens.windows(GRAM).map(|run| {
        run.iter().fold(0, |hash: u64, token| {
            (hash.rotate_left(23) ^ u64::from(token.kind)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        })
    })
}

impl Source {
    pub fn new(team: usize, tokens: &[Token]) -> Self {
        let hashes: Vec<u64> = grams(tokens)
            .filter(|_| tokens.len() >= MIN_TOKENS)
            .collect();
        let minima = hashes.windows(WINDOW).filter_map(|it| it.iter().min());
        let mut fingerprints: Vec<u64> = minima.copied().collect();
        fingerprints.sort_unstable();
        fingerprints.dedup();
        fingerprints.shrink_to_fit();
        Self { team, fingerprints }
    }
}

/// Which sources have which fingerprints. Fingerprints are numbered from the rarest.
struct Index {
    /// For each fingerprint, the sources that have it, in order.
    holders: Vec<Vec<usize>>,
    weights: Vec<f64>,
    /// For each source, its fingerprints in order.
    held: Vec<Vec<usize>>,
    totals: Vec<f64>,
}

impl Index {
    fn new(sources: &[Source]) -> Self {
        let owned = sources.iter().enumerate();
        let owned = owned.flat_map(|(at, it)| it.fingerprints.iter().map(move |&it| (it, at)));
        let mut owned: Vec<(u64, usize)> = owned.collect();
        owned.sort_unstable();
        let by_fingerprint = owned.chunk_by(|a, b| a.0 == b.0);
        let mut holders: Vec<Vec<usize>> = by_fingerprint
            .map(|it| it.iter().map(|&(_, at)| at).collect())
            .collect();
        holders.sort_by_key(Vec::len);
        let teams_among = |holders: &[usize]| {
            let mut teams: Vec<usize> = holders.iter().map(|&at| sources[at].team).collect();
            teams.sort_unstable();
            teams.dedup();
            teams.len() as f64
        };
        let teams = teams_among(&Vec::from_iter(0..sources.len()));
        // A fingerprint that two teams share weighs as much as a fingerprint of a single team.
        let weight = |holders: &Vec<usize>| ((teams + 1.0) / teams_among(holders).max(2.0)).ln();
        let weights: Vec<f64> = holders.iter().map(weight).collect();
        let mut held = vec![Vec::new(); sources.len()];
        for (fingerprint, holders) in holders.iter().enumerate() {
            holders.iter().for_each(|&at| held[at].push(fingerprint));
        }
        let total = |held: &Vec<usize>| held.iter().map(|&it| weights[it]).sum();
        Self {
            totals: held.iter().map(total).collect(),
            holders,
            weights,
            held,
        }
    }

    /// The sources to compare with source `own`. `counts` is scratch space with an element for each
    /// source, and is all zeros before and after.
    fn candidates(&self, sources: &[Source], own: usize, counts: &mut [u32]) -> Vec<usize> {
        let lists = self.held[own].iter().map(|&it| &self.holders[it]);
        // Start each list just after `own`, so that the budget is not always spent on the first
        // sources of a long list.
        let holders = lists.flat_map(|list| {
            let (before, after) = list.split_at(list.partition_point(|&it| it <= own));
            after.iter().chain(before)
        });
        let others = holders.filter(|&&it| sources[it].team != sources[own].team);
        let mut met = Vec::new();
        for &other in others.take(SEARCH_BUDGET) {
            met.extend((counts[other] == 0).then_some(other));
            counts[other] += 1;
        }
        met.sort_by_key(|&it| Reverse(counts[it]));
        let mut chosen: Vec<usize> = Vec::new();
        for other in met {
            counts[other] = 0;
            let is_of_new_team = || {
                chosen
                    .iter()
                    .all(|&it| sources[it].team != sources[other].team)
            };
            if chosen.len() < CANDIDATES && is_of_new_team() {
                chosen.push(other);
            }
        }
        chosen
    }

    fn similarity(&self, first: usize, second: usize) -> f64 {
        let is_shared = |it: &&usize| self.held[second].binary_search(it).is_ok();
        let shared = self.held[first].iter().filter(is_shared);
        let shared: f64 = shared.map(|&it| self.weights[it]).sum();
        (shared / self.totals[first] + shared / self.totals[second]) / 2.0
    }
}

/// The most similar pair of sources for each two teams, if it reaches `min_similarity`. The most
/// similar pairs come first. All `sources` must be for the same problem.
pub fn similar_pairs(sources: &[Source], min_similarity: f64) -> Vec<SimilarPair> {
    let (index, mut counts) = (Index::new(sources), vec![0; sources.len()]);
    let mut by_teams: HashMap<(usize, usize), SimilarPair> = HashMap::new();
    for own in 0..sources.len() {
        for other in index.candidates(sources, own, &mut counts) {
            let (first, second) = (own.min(other), own.max(other));
            let found = SimilarPair {
                first,
                second,
                similarity: index.similarity(first, second),
            };
            if found.similarity >= min_similarity {
                let (a, b) = (sources[own].team, sources[other].team);
                let best = by_teams.entry((a.min(b), a.max(b))).or_insert(found);
                if found.similarity > best.similarity {
                    *best = found;
                }
            }
        }
    }
    let mut found: Vec<SimilarPair> = by_teams.into_values().collect();
    found.sort_by_key(|it| (it.first, it.second));
    found.sort_by(|a, b| b.similarity.total_cmp(&a.similarity));
    found
}
