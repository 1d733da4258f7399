//! The weights of the cases: lines of `case weight`, or `[group]` sections with one weight each.

use std::collections::BTreeMap;

use crate::error::ReadError;
use crate::message::list_names;
use crate::settings::non_negative;

const PATH: &str = "testplan";

struct Section<'a> {
    name: &'a str,
    weight: Option<f64>,
    cases: Vec<&'a str>,
}

/// A case's group is its name up to the first dot.
pub(super) fn group_of(case: &str) -> &str {
    case.split_once('.').map_or(case, |(group, _)| group)
}

/// The weight of each of `cases`, which are sorted.
pub(super) fn weights(plan: &str, cases: &[&str]) -> Result<Vec<f64>, ReadError> {
    let mut weights: BTreeMap<&str, f64> = BTreeMap::new();
    let mut sections: Vec<Section<'_>> = Vec::new();
    for (line, number) in plan.lines().zip(1..) {
        let line = line.split('#').next().unwrap_or_default().trim();
        let invalid = |fault: String| ReadError::invalid(PATH, format!("line {number}: {fault}"));
        let weight = |text: &str| {
            let fault = || format!("\"{text:.40}\" is not a weight; write a number such as 12.5");
            non_negative(text.trim_matches(['"', '\''])).ok_or_else(|| invalid(fault()))
        };
        let case = |name: &'_ str| {
            find(cases, name).ok_or_else(|| {
                let name = name.strip_suffix(".in").unwrap_or(name);
                invalid(format!(
                    "there is no cases/{name}.in; add it, or remove the line"
                ))
            })
        };
        let setting = line.split_once(['=', ':']);
        let setting = setting.filter(|(key, _)| key.trim().eq_ignore_ascii_case("weight"));
        let heading = line.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
        let words: Vec<&str> = line.split_whitespace().collect();
        match (heading, setting, sections.last_mut(), &words[..]) {
            (Some(name), ..) => sections.push(Section {
                name: name.trim(),
                weight: None,
                cases: Vec::new(),
            }),
            (_, Some((_, text)), Some(section), _) => section.weight = Some(weight(text.trim())?),
            (_, _, Some(section), [name]) if !name.starts_with(';') && !name.contains('=') => {
                section.cases.push(case(name)?);
            }
            (.., [name, text]) if find(cases, name).is_some() || is_plain_number(text) => {
                weights.insert(case(name)?, weight(text)?);
            }
            _ => {}
        }
    }
    for section in sections {
        section.divide_weight(cases, &mut weights)?;
    }
    let absent = Vec::from_iter(cases.iter().filter(|case| !weights.contains_key(*case)));
    if let Some(first) = absent.first() {
        let names = list_names(&absent);
        let fault = format!("it gives no weight to {names}; add a line such as \"{first} 10\"");
        return Err(ReadError::invalid(PATH, fault));
    }
    let total: f64 = weights.values().sum();
    if !total.is_normal() {
        let fault = "the weights add up to nothing; give some case a weight";
        return Err(ReadError::invalid(PATH, fault));
    }
    Ok(cases.iter().map(|case| weights[case]).collect())
}

fn is_plain_number(text: &str) -> bool {
    text.chars().all(|it| it.is_ascii_digit() || it == '.')
}

fn find<'a>(cases: &[&'a str], name: &str) -> Option<&'a str> {
    let exact = |name: &str| Some(cases[cases.binary_search(&name).ok()?]);
    let file = name.strip_prefix("cases/").unwrap_or(name);
    exact(name).or_else(|| exact(file.strip_suffix(".in")?))
}

impl<'a> Section<'a> {
    /// Divides the section's weight equally among its cases. A section that lists no cases covers
    /// the cases of the group with its name.
    fn divide_weight(
        mut self,
        cases: &[&'a str],
        weights: &mut BTreeMap<&'a str, f64>,
    ) -> Result<(), ReadError> {
        let name = self.name;
        let invalid = |fault| ReadError::invalid(PATH, format!("the section [{name}] {fault}"));
        if self.cases.is_empty() {
            let is_own = |case: &&&str| group_of(case) == name && !weights.contains_key(*case);
            self.cases = cases.iter().filter(is_own).copied().collect();
        }
        self.cases.sort_unstable();
        self.cases.dedup();
        let weight = match (self.weight, self.cases.len()) {
            (None, 0) => return Ok(()),
            (None, _) => return Err(invalid("has no weight; add a line such as \"weight = 30\"")),
            (Some(_), 0) => return Err(invalid("has a weight but no cases; list them below it")),
            (Some(weight), count) => weight / count as f64,
        };
        weights.extend(self.cases.iter().map(|case| (*case, weight)));
        Ok(())
    }
}
