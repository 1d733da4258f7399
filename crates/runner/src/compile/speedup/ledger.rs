//! Counts how often each recipe is wanted, so that only the commonest are precompiled.
//!
//! The ledger is a note in the compile cache. If two slots write it at once, one change is lost,
//! which only puts off a header.

use serde::{Deserialize, Serialize};

use super::recipe::Recipe;

/// A precompiled header takes up to 150 MB of the cache.
const MAX_PRECOMPILED: usize = 8;
const MAX_COUNTED: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Progress {
    Wanted,
    /// With the header's size, which tells how much reading it saves.
    Made {
        bytes: u64,
    },
    Failed,
}

#[derive(Debug, Serialize, Deserialize)]
struct Row {
    recipe: Recipe,
    uses: u32,
    progress: Progress,
}

/// The most used row comes first. Of rows that are used equally, the one that got there first does.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Ledger(Vec<Row>);

impl Ledger {
    /// Counts one use. Returns the recipe whose header has to make room for this one, if any.
    pub fn count(&mut self, recipe: &Recipe) -> Option<Recipe> {
        match self.0.iter_mut().find(|row| row.recipe == *recipe) {
            Some(row) => row.uses = row.uses.saturating_add(1),
            None => {
                if self.0.len() >= MAX_COUNTED {
                    // Old counts fade, so that one contest's habits do not outweigh the next one's.
                    self.0.truncate(MAX_COUNTED / 2);
                    (self.0.iter_mut()).for_each(|row| row.uses = row.uses.div_ceil(2));
                }
                self.0.push(Row {
                    recipe: recipe.clone(),
                    uses: 1,
                    progress: Progress::Wanted,
                });
            }
        }
        self.0.sort_by_key(|row| std::cmp::Reverse(row.uses));
        let mut rare = self.0.iter_mut().skip(MAX_PRECOMPILED);
        let outranked = rare.find(|row| matches!(row.progress, Progress::Made { .. }))?;
        outranked.progress = Progress::Wanted;
        Some(outranked.recipe.clone())
    }

    pub fn set(&mut self, recipe: &Recipe, progress: Progress) {
        if let Some(row) = self.0.iter_mut().find(|row| row.recipe == *recipe) {
            row.progress = progress;
        }
    }

    /// The recipes that deserve a header and have none, with their uses, the commonest first.
    pub fn wanted(&self) -> impl Iterator<Item = (&Recipe, u32)> {
        let commonest = self.0.iter().take(MAX_PRECOMPILED);
        let wanted = commonest.filter(|row| row.progress == Progress::Wanted);
        wanted.map(|row| (&row.recipe, row.uses))
    }

    /// The largest header that has been made and serves a source that starts with `wanted`.
    pub fn best_for(&self, wanted: &Recipe) -> Option<&Recipe> {
        let serving = self.0.iter().filter(|row| row.recipe.serves(wanted));
        let sized = serving.filter_map(|row| match row.progress {
            Progress::Made { bytes } => Some((bytes, &row.recipe)),
            _ => None,
        });
        Some(sized.max_by_key(|(bytes, _)| *bytes)?.1)
    }
}

#[cfg(test)]
mod tests {
    use super::{Ledger, MAX_COUNTED, MAX_PRECOMPILED, Progress, Recipe};

    #[test]
    fn a_recipe_takes_anothers_place_only_when_it_is_commoner() {
        let recipe = |number: usize| Recipe::of_header(&number.to_string());
        let mut ledger = Ledger::default();
        for number in 0..MAX_PRECOMPILED {
            ledger.count(&recipe(number));
            ledger.set(&recipe(number), Progress::Made { bytes: 1 });
        }
        assert_eq!(ledger.count(&recipe(99)), None);
        assert_eq!(ledger.wanted().next(), None);
        let last = recipe(MAX_PRECOMPILED - 1);
        assert_eq!(ledger.best_for(&last), Some(&last));
        assert_eq!(ledger.count(&recipe(99)).as_ref(), Some(&last));
        assert_eq!(ledger.best_for(&last), None);
        assert_eq!(Vec::from_iter(ledger.wanted()), [(&recipe(99), 2)]);

        (100..1000).for_each(|number| drop(ledger.count(&recipe(number))));
        assert!(ledger.0.len() <= MAX_COUNTED);
    }
}
