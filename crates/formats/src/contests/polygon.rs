//! A Polygon contest package: `contest.xml`, and a folder for each problem under `problems/`.

use percent_encoding::percent_decode_str;
use serde::Deserialize;

use super::listed::Entry;
use super::{Description, Listing, StatedSettings};
use crate::draft::plain_line;
use crate::error::ReadError;
use crate::package::{Package, file_name_of};
use crate::readers::polygon::{List, NameElement, english_name, parse};

#[derive(Default, Deserialize)]
#[serde(default)]
struct ContestXml {
    names: List<NameElement>,
    problems: List<ProblemElement>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct ProblemElement {
    #[serde(rename = "@index")]
    index: String,
    #[serde(rename = "@url")]
    url: String,
}

pub(super) fn is_manifest(file: &str) -> bool {
    file.eq_ignore_ascii_case("contest.xml")
}

pub(super) fn read(folder: &Package, manifest: &str) -> Result<Description, ReadError> {
    let contest: ContestXml = parse(manifest, &folder.text(manifest)?)?;
    let entry = |problem: &ProblemElement| {
        let address = problem
            .url
            .trim()
            .split(['?', '#'])
            .next()
            .unwrap_or_default();
        let id = percent_decode_str(file_name_of(address.trim_end_matches('/')));
        let id = id.decode_utf8_lossy().into_owned();
        if id.is_empty() {
            let fault = "a problem has no url; download the package again";
            return Err(ReadError::invalid(manifest, fault));
        }
        let listing = Listing {
            label: Some(problem.index.trim().to_uppercase()).filter(|it| !it.is_empty()),
            ..Listing::default()
        };
        Ok(Entry::new(id, listing))
    };
    let entries: Vec<Entry> = contest
        .problems
        .items
        .iter()
        .map(entry)
        .collect::<Result<_, _>>()?;
    if entries.is_empty() {
        let fault = "it lists no problems; download the package again";
        return Err(ReadError::invalid(manifest, fault));
    }
    Ok(Description {
        format: "Polygon contest",
        settings: StatedSettings {
            name: english_name(&contest.names).map(plain_line),
            ..StatedSettings::default()
        },
        roster: None,
        list: Some((manifest.to_owned(), entries)),
        // `statements` is the booklet that Polygon makes of the problems' own statements.
        known: Vec::from(
            [
                manifest,
                "statements",
                "doall.sh",
                "doall.bat",
                "contest.dat",
            ]
            .map(str::to_owned),
        ),
        warnings: Vec::new(),
    })
}
