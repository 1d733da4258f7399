//! One file of a roster. Its format is told from its content.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use bytesize::ByteSize;
use podium_contest::{Code, Refusal};

use super::directory::Directory;
use super::layout::{Layout, Mapping, SheetPreview};
use super::row::RosterRow;
use super::table::{self, Sheet, TableRow};
use super::{columns, decode, icpc, records, workbook};

pub const MAX_SIZE: ByteSize = ByteSize::mib(8);

#[derive(Debug)]
pub struct RosterFile {
    pub(super) name: String,
    content: Content,
    warnings: Vec<String>,
}

#[derive(Debug)]
enum Content {
    Sheets(Vec<Sheet>),
    /// One of the ICPC's TSV files, from its label line on.
    Labelled(Vec<TableRow>),
    /// JSON or YAML.
    Records(String),
}

impl RosterFile {
    pub fn open(path: &Path) -> Result<Self, Refusal> {
        let mut bytes = Vec::new();
        let read =
            File::open(path).and_then(|it| it.take(MAX_SIZE.as_u64() + 1).read_to_end(&mut bytes));
        read.map_err(|cause| {
            Refusal::invalid(format!("Cannot read {}: {cause}.", path.display()))
        })?;
        Self::read(
            &path.file_name().unwrap_or_default().to_string_lossy(),
            &bytes,
        )
    }

    /// Opens the files, and also the groups and organizations that lie beside a `teams.json` or
    /// `teams.yaml`.
    pub fn open_all(paths: &[impl AsRef<Path>]) -> Result<Vec<Self>, Refusal> {
        super::check_file_count(paths.len())?;
        let mut paths = Vec::from_iter(paths.iter().map(|it| it.as_ref().to_owned()));
        let endings = ["json", "yaml", "yml"];
        let is_called = |path: &Path, stem| path.file_stem().is_some_and(|it| it == stem);
        let is_list = |path: &Path| {
            endings
                .iter()
                .any(|&it| path.extension() == Some(it.as_ref()))
        };
        if let Some(teams) = paths
            .iter()
            .find(|it| is_called(it, "teams") && is_list(it))
            .cloned()
        {
            for stem in ["groups", "organizations"] {
                let mut beside = endings
                    .iter()
                    .map(|it| teams.with_file_name(stem).with_extension(it));
                if !paths.iter().any(|it| is_called(it, stem)) {
                    paths.extend(beside.find(|it| it.is_file()));
                }
            }
        }
        paths.iter().map(|it| Self::open(it)).collect()
    }

    /// `name` is for messages, and tells a list of groups from one of teams.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self, Refusal> {
        let name = format!("{:.100}", name.rsplit('/').next().unwrap_or(name));
        if bytes.len() as u64 > MAX_SIZE.as_u64() {
            return Err(Refusal::new(
                Code::TooLarge,
                format!("{name} is over the limit of {MAX_SIZE} for a roster."),
            ));
        }
        let mut warnings = Vec::new();
        let content = Content::of(bytes, &mut warnings).map_err(|it| refusal(&name, &it))?;
        Ok(Self {
            name,
            content,
            warnings,
        })
    }

    /// How the columns are read. Empty for the ICPC's files, whose fields are fixed.
    pub fn sheets(&self, mapping: &Mapping) -> Vec<SheetPreview> {
        let Content::Sheets(sheets) = &self.content else {
            return Vec::new();
        };
        Vec::from_iter(sheets.iter().map(|it| Layout::of(it, mapping).preview()))
    }

    /// A file of groups or organizations has no rows, and adds to `directory`.
    pub(super) fn rows(
        &self,
        mapping: &Mapping,
        directory: &mut Directory,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<RosterRow>, Refusal> {
        warnings.extend_from_slice(&self.warnings);
        let rows = match &self.content {
            Content::Sheets(sheets) => columns::read(sheets, mapping, warnings),
            Content::Labelled(rows) => icpc::read_rows(rows, directory, warnings),
            Content::Records(text) => records::read(&self.name, text, directory, warnings),
        };
        rows.map_err(|it| refusal(&self.name, &it))
    }
}

/// `fault` is a clause.
pub(super) fn refusal(name: &str, fault: &str) -> Refusal {
    Refusal::invalid(format!("{name}: {fault}."))
}

impl Content {
    fn of(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Self, String> {
        let sheets = if workbook::is_workbook(bytes) {
            workbook::read(bytes, warnings)?
        } else {
            let text = decode::text_in(bytes, warnings)?;
            let lines = text.lines().map(|it| {
                if it.trim_start().starts_with("//") {
                    ""
                } else {
                    it
                }
            });
            let uncommented = Vec::from_iter(lines).join("\n");
            if records::is_list(&uncommented) {
                return Ok(Self::Records(uncommented));
            }
            check_is_table(&text)?;
            let rows = table::of_text(&text)?;
            if rows.is_empty() {
                return Err("it is empty, and lists no teams".to_owned());
            }
            vec![Sheet { name: None, rows }]
        };
        let rows = sheets.first().map_or(&[][..], |it| &it.rows);
        let top = rows.iter().take(table::HEADER_ROWS);
        let mut preamble = top.take_while(|row| row.is_label() || row.count_headings() == 0);
        Ok(match preamble.position(TableRow::is_label) {
            Some(label) => Self::Labelled(rows[label..].to_vec()),
            None => Self::Sheets(sheets),
        })
    }
}

/// Each line of markup or of settings would otherwise be a team.
fn check_is_table(text: &str) -> Result<(), String> {
    let start = text.trim_start();
    let tag = start.strip_prefix('<').unwrap_or_default().to_lowercase();
    let tags = [
        "?xml", "!", "html", "head", "meta", "style", "body", "div", "table",
    ];
    if tags.iter().any(|it| tag.starts_with(it)) || text.contains("</td>") {
        return Err("it is a web page or XML, whatever its name; open it in a spreadsheet, and save it as xlsx or CSV".to_owned());
    }
    let lines = text.lines().map(|it| it.trim().trim_start_matches("- "));
    let lines = Vec::from_iter(lines.filter(|it| !it.is_empty() && !it.starts_with('#')));
    let settings = lines.iter().filter(|it| records::is_setting(it)).count();
    let is_object = start
        .strip_prefix('{')
        .is_some_and(|it| it.trim_start().starts_with(['"', '}']));
    let is_ini = lines.iter().filter(|it| it.contains(" = ")).count() * 2 > lines.len();
    let starts_with_setting = lines.first().is_some_and(|it| records::is_setting(it));
    match is_object || is_ini || settings * 2 > lines.len() || (starts_with_setting && settings > 2)
    {
        true => Err("it holds settings, and not a list of teams".to_owned()),
        false => Ok(()),
    }
}
