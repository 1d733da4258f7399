//! The weights of the cases: lines of `case weight`, or `[group]` sections with one weight each.

use std::collections::{BTreeMap, BTreeSet};

use crate::error::ReadError;
use crate::message::list_names;
use crate::package::Package;
use crate::settings::{SettingsFile, non_negative};

const PATH: &str = "testplan";

/// What the lines of a plan say.
#[derive(Default)]
struct Plan<'a> {
    /// From lines of `case weight`.
    own_weights: BTreeMap<&'a str, f64>,
    sections: Vec<Section<'a>>,
    /// Cases that are named before the first section.
    listed_first: Vec<&'a str>,
    warnings: Vec<String>,
}

struct Section<'a> {
    name: &'a str,
    weight: Option<f64>,
    /// The cases that are named below the heading. They may belong to other sections.
    listed: Vec<&'a str>,
}

/// A case's group is its name up to the first dot.
pub(super) fn group_of(case: &str) -> &str {
    case.split_once('.').map_or(case, |(group, _)| group)
}

/// The weight of each of `cases`, which are sorted. Without a plan, each weighs 1.
pub(super) fn weights(
    package: &Package,
    settings: &SettingsFile,
    cases: &[&str],
    warnings: &mut Vec<String>,
) -> Result<Vec<f64>, ReadError> {
    if !package.is_file(PATH) {
        if has_unequal_weights(settings) {
            warnings.push(format!(
                "The weights in settings.json are not used, as on an omegaUp upload, so every case weighs the same. Write them in a file called {PATH}."
            ));
        }
        return Ok(vec![1.0; cases.len()]);
    }
    let text = package.text(PATH)?;
    let mut plan = Plan::parse(&text, cases)?;
    let weights = plan.weigh(cases)?;
    warnings.append(&mut plan.warnings);
    let absent = Vec::from_iter(cases.iter().filter(|case| !weights.contains_key(*case)));
    if let Some(first) = absent.first() {
        let (names, group) = (list_names(&absent), group_of(first));
        let remedy = match plan.section_of(first) {
            Some(_) => format!("add a line such as \"{first}.in\""),
            None if plan.sections.is_empty() => format!("add a line such as \"{first} 10\""),
            None => format!("add a section such as [{group}], with a line \"weight = 10\""),
        };
        return Err(invalid(format!("it gives no weight to {names}; {remedy}")));
    }
    if !weights.values().sum::<f64>().is_normal() {
        return Err(invalid(
            "the weights add up to nothing; give some case a weight",
        ));
    }
    Ok(cases.iter().map(|case| weights[case]).collect())
}

/// The server's dialect of `settings.json` lists groups of cases with their weights.
fn has_unequal_weights(settings: &SettingsFile) -> bool {
    let groups = settings.get("cases").items();
    let cases = groups.iter().flat_map(|group| group.get("cases").items());
    let weights = cases.map(|case| case.get("weight").text().ok());
    BTreeSet::from_iter(weights).len() > 1
}

impl<'a> Plan<'a> {
    fn parse(text: &'a str, cases: &[&'a str]) -> Result<Self, ReadError> {
        let (mut plan, mut skipped) = (Self::default(), Vec::new());
        for (line, number) in text.lines().zip(1..) {
            let line = line.split('#').next().unwrap_or_default().trim();
            if line.is_empty() || line.starts_with(';') {
                continue;
            }
            match plan.read_line(line, cases) {
                Ok(true) => {}
                Ok(false) => skipped.push(format!("{number} (\"{line:.40}\")")),
                Err(fault) => return Err(invalid(format!("line {number}: {fault}"))),
            }
        }
        if !skipped.is_empty() {
            plan.warnings.push(format!(
                "These lines of {PATH} are no case, section or weight, and were skipped: {}.",
                list_names(&skipped)
            ));
        }
        Ok(plan)
    }

    /// Returns whether the line means anything.
    fn read_line(&mut self, line: &'a str, cases: &[&'a str]) -> Result<bool, String> {
        let case = |name: &str| {
            find(cases, name).ok_or_else(|| {
                let name = name.strip_suffix(".in").unwrap_or(name);
                format!("there is no cases/{name:.100}.in; add it, or remove the line")
            })
        };
        let setting = line.split_once(['=', ':']);
        let setting = setting.filter(|(key, _)| key.trim().eq_ignore_ascii_case("weight"));
        let heading = line.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
        let words: Vec<&str> = line.split_whitespace().collect();
        match (heading, setting, self.sections.last_mut(), &words[..]) {
            (Some(name), ..) => self.open_section(name.trim()),
            (_, Some((_, text)), Some(section), _) if section.weight.is_none() => {
                section.weight = Some(weight(text.trim())?);
            }
            (_, Some(_), ..) => {
                return Err("this weight has no section of its own; write a heading such as [easy] above it".to_owned());
            }
            (_, _, Some(section), [name]) if !name.contains('=') => {
                section.listed.push(case(name)?)
            }
            (.., [name]) if find(cases, name).is_some() => self.listed_first.push(case(name)?),
            (.., [name, text]) if find(cases, name).is_some() || is_plain_number(text) => {
                let (case, weight) = (case(name)?, weight(text)?);
                if self
                    .own_weights
                    .insert(case, weight)
                    .is_some_and(|old| old != weight)
                {
                    self.warnings.push(format!(
                        "{PATH} weighs {case} twice. The last weight, {weight}, is used."
                    ));
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// A heading that is repeated continues its section.
    fn open_section(&mut self, name: &'a str) {
        let section = match self.sections.iter().position(|it| it.name == name) {
            Some(index) => self.sections.remove(index),
            None => Section {
                name,
                weight: None,
                listed: Vec::new(),
            },
        };
        self.sections.push(section);
    }

    /// The index of the section that is named after the case's group.
    fn section_of(&self, case: &str) -> Option<usize> {
        let names = || self.sections.iter().map(|section| section.name);
        let group = group_of(case);
        let exact = names().position(|name| name == group);
        exact.or_else(|| names().position(|name| name.eq_ignore_ascii_case(group)))
    }

    /// Divides each section's weight equally among its cases.
    fn weigh(&mut self, cases: &[&'a str]) -> Result<BTreeMap<&'a str, f64>, ReadError> {
        let members = self.members(cases)?;
        let mut weights = self.own_weights.clone();
        for (section, members) in self.sections.iter().zip(members) {
            let refuse = |fault| Err(invalid(format!("the section [{}] {fault}", section.name)));
            let own = Vec::from_iter(members.iter().filter_map(|it| self.own_weights.get(it)));
            let has_all_own = own.len() == members.len();
            match section.weight {
                None if has_all_own => {}
                None => return refuse("has no weight; add a line such as \"weight = 30\""),
                Some(_) if members.is_empty() => {
                    return refuse(
                        "has a weight but no cases; a case belongs to the group before its first dot, so rename the section or the cases",
                    );
                }
                Some(weight) if own.is_empty() => {
                    let share = weight / members.len() as f64;
                    weights.extend(members.iter().map(|case| (*case, share)));
                }
                Some(weight) if has_all_own && is_close(own.into_iter().sum(), weight) => {}
                Some(_) => {
                    return refuse(
                        "has a weight, and its cases have other weights of their own; keep only one of the two",
                    );
                }
            }
        }
        Ok(weights)
    }

    /// Each section's cases: those of the group with its name, wherever they are listed. If the
    /// plan names none of a group's cases, the section covers them all.
    fn members(&mut self, cases: &[&'a str]) -> Result<Vec<BTreeSet<&'a str>>, ReadError> {
        let below = self.sections.iter().flat_map(|section| &section.listed);
        let named = below
            .chain(&self.listed_first)
            .chain(self.own_weights.keys());
        let named = BTreeSet::from_iter(named.copied());
        let named_groups = BTreeSet::from_iter(named.iter().map(|case| group_of(case)));
        let mut members = vec![BTreeSet::new(); self.sections.len()];
        for &case in cases {
            let is_covered = named.contains(case) || !named_groups.contains(group_of(case));
            if let Some(index) = self.section_of(case).filter(|_| is_covered) {
                members[index].insert(case);
            }
        }
        // Where all cases are listed after the last section, that position says nothing.
        let last = self.sections.len().saturating_sub(1);
        let lists_by_section = self.sections[..last].iter().all(|it| !it.listed.is_empty());
        let mut adopted = BTreeSet::new();
        for (index, section) in self.sections.iter().enumerate() {
            if index == last && !lists_by_section {
                break;
            }
            let listed = section.listed.iter().copied();
            let foreign =
                BTreeSet::from_iter(listed.filter(|it| self.section_of(it) != Some(index)));
            for &case in foreign.iter().filter(|it| self.section_of(it).is_none()) {
                if !adopted.insert(case) {
                    return Err(invalid(format!(
                        "{case} is in two sections; keep it in one"
                    )));
                }
                members[index].insert(case);
            }
            if !foreign.is_empty() {
                self.warnings.push(format!(
                    "{PATH} lists {} under [{}], but a case is scored with the group before its first dot. It has a share of this section's weight only if that group has no section.",
                    list_names(&Vec::from_iter(foreign)),
                    section.name
                ));
            }
        }
        Ok(members)
    }
}

fn invalid(fault: impl std::fmt::Display) -> ReadError {
    ReadError::invalid(PATH, fault.to_string())
}

fn weight(text: &str) -> Result<f64, String> {
    let fault = || format!("\"{text:.40}\" is not a weight; write a number such as 12.5");
    non_negative(text.trim_matches(['"', '\''])).ok_or_else(fault)
}

/// Allows for weights that were rounded, such as three of 33.33 in a section of 100.
fn is_close(sum: f64, weight: f64) -> bool {
    (sum - weight).abs() <= weight / 1000.0
}

fn is_plain_number(text: &str) -> bool {
    text.chars().all(|it| it.is_ascii_digit() || it == '.')
}

fn find<'a>(cases: &[&'a str], name: &str) -> Option<&'a str> {
    let exact = |name: &str| Some(cases[cases.binary_search(&name).ok()?]);
    let file = name.strip_prefix("cases/").unwrap_or(name);
    exact(name).or_else(|| exact(file.strip_suffix(".in")?))
}
