//! Takes code that teams may share out of a source, before the source is compared.

use std::collections::HashSet;

use super::{GRAM, Syntax, Token, grams, tokens};

/// Every short run of tokens in some templates.
#[derive(Debug, Default)]
pub struct Templates {
    grams: HashSet<u64>,
}

impl Templates {
    /// A template's language is not known, so each text is read in every syntax.
    pub fn new<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        let mut templates = Self::default();
        for text in texts {
            for syntax in [Syntax::C, Syntax::Python, Syntax::Pascal] {
                templates.grams.extend(grams(&tokens(text, syntax)));
            }
        }
        templates
    }

    /// Whether the texts were too short to be recognized in any source.
    pub fn is_empty(&self) -> bool {
        self.grams.is_empty()
    }

    /// A source's tokens, without the runs that a template has too.
    pub fn strip(&self, source: &[Token]) -> Vec<Token> {
        let mut is_shared = vec![false; source.len()];
        for (at, gram) in grams(source).enumerate() {
            if self.grams.contains(&gram) {
                is_shared[at..at + GRAM].fill(true);
            }
        }
        let own = source.iter().zip(is_shared).filter(|it| !it.1);
        own.map(|it| *it.0).collect()
    }
}
