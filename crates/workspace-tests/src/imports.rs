//! Finds the paths in Rust source that start at the crate's root.
//!
//! It reads tokens, not a syntax tree, so that paths inside macro calls and attributes count too.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use proc_macro2::{TokenStream, TokenTree};

/// The modules that a crate's root declares, and the names that it imports from them.
pub struct RootItems {
    modules: BTreeSet<String>,
    /// The module that each imported name comes from.
    imported: BTreeMap<String, String>,
}

impl RootItems {
    pub fn parse(source: &str) -> io::Result<Self> {
        let tokens = tokenize(source)?;
        let declarations = tokens.windows(2).filter(|it| is_word(&it[0], "mod"));
        let modules: BTreeSet<String> = declarations.map(|it| it[1].to_string()).collect();
        let mut imported = BTreeMap::new();
        for statement in tokens.split(|it| is_punctuation(it, ';')) {
            let Some(keyword) = statement.iter().position(|it| is_word(it, "use")) else {
                continue;
            };
            let words = words_in(statement[keyword + 1..].iter().cloned());
            let mut words = words
                .into_iter()
                .skip_while(|it| it == "crate" || it == "self");
            if let Some(module) = words.next().filter(|it| modules.contains(it)) {
                imported.extend(words.map(|name| (name, module.clone())));
            }
        }
        Ok(Self { modules, imported })
    }

    pub fn is_module(&self, name: &str) -> bool {
        self.modules.contains(name)
    }

    /// The top-level module that `crate::name` leads into.
    pub fn module_of(&self, name: &str) -> Option<&str> {
        self.modules
            .get(name)
            .or(self.imported.get(name))
            .map(String::as_str)
    }
}

/// The first segment after the root of every `crate::` path, and of every `super::` path that
/// reaches the root. `depth` is the number of modules between the root and the file's items.
pub fn referenced_root_names(source: &str, depth: usize) -> io::Result<BTreeSet<String>> {
    let mut names = BTreeSet::new();
    collect(&tokenize(source)?, depth, &mut names);
    Ok(names)
}

fn collect(tokens: &[TokenTree], depth: usize, names: &mut BTreeSet<String>) {
    for (index, token) in tokens.iter().enumerate() {
        if let TokenTree::Group(group) = token {
            let is_inline_module = index >= 2 && is_word(&tokens[index - 2], "mod");
            let inner = Vec::from_iter(group.stream());
            collect(&inner, depth + usize::from(is_inline_module), names);
        }
        let path = &tokens[index..];
        let from_super = (0..depth).try_fold(path, |rest, _| after_segment(rest, "super"));
        match after_segment(path, "crate")
            .or(from_super)
            .and_then(<[_]>::first)
        {
            Some(TokenTree::Group(list)) => {
                let list = Vec::from_iter(list.stream());
                let firsts = list
                    .split(|it| is_punctuation(it, ','))
                    .filter_map(<[_]>::first);
                names.extend(firsts.map(TokenTree::to_string));
            }
            Some(name) => drop(names.insert(name.to_string())),
            None => {}
        }
    }
}

/// The tokens after `word::`, if `tokens` begin with that.
fn after_segment<'a>(tokens: &'a [TokenTree], word: &str) -> Option<&'a [TokenTree]> {
    match tokens {
        [first, colon, _, rest @ ..] if is_word(first, word) && is_punctuation(colon, ':') => {
            Some(rest)
        }
        _ => None,
    }
}

fn words_in(tokens: impl IntoIterator<Item = TokenTree>) -> Vec<String> {
    let words = tokens.into_iter().flat_map(|token| match token {
        TokenTree::Ident(word) => vec![word.to_string()],
        TokenTree::Group(group) => words_in(group.stream()),
        _ => Vec::new(),
    });
    words.collect()
}

fn tokenize(source: &str) -> io::Result<Vec<TokenTree>> {
    let stream = source.parse::<TokenStream>();
    Ok(Vec::from_iter(
        stream.map_err(|error| io::Error::other(error.to_string()))?,
    ))
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(it) if it == word)
}

fn is_punctuation(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(it) if it.as_char() == character)
}
