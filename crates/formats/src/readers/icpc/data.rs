//! The tree of tests under `data/`.

use std::collections::HashMap;

use podium_problem_core::{BlobId, Comparison, NamedFile, Sample, Test};

use super::flags::token_rules;
use super::metadata::FormatVersion;
use super::{IcpcReader, METADATA, is_allowed_name};
use crate::answers::MissingAnswer;
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::message::list_names;
use crate::package::{FileId, file_name_of};
use crate::settings::{Setting, SettingsFile};

const GROUP_FILES: [&str; 2] = ["test_group.yaml", "testdata.yaml"];
const MAX_DESCRIPTION_BYTES: u64 = 2000;

pub(super) struct DataFolder {
    /// The path below `data/`. Empty for `data/` itself.
    pub name: String,
    pub settings: SettingsFile,
    pub has_settings: bool,
    /// In running order.
    pub children: Vec<DataNode>,
}

pub(super) enum DataNode {
    /// `index` is the test's position in the problem. A shared test has its own `name` in each
    /// group.
    Test {
        name: String,
        index: usize,
    },
    Folder(DataFolder),
}

/// The settings that a test takes from the nearest folder that states them.
#[derive(Clone)]
struct InheritedSettings {
    arguments: Vec<String>,
    validator_arguments: Vec<String>,
    /// The file that states the validator's arguments.
    stated_in: String,
}

struct DataReader<'a> {
    reader: &'a IcpcReader<'a>,
    draft: &'a mut ProblemDraft,
    common_flags: Vec<String>,
    by_input: HashMap<BlobId, Vec<(usize, Option<FileId>)>>,
    skipped: Vec<String>,
    missing: Vec<MissingAnswer>,
}

impl IcpcReader<'_> {
    pub(super) fn read_data(
        &self,
        draft: &mut ProblemDraft,
    ) -> Result<(DataFolder, Vec<MissingAnswer>), ReadError> {
        let mut tree = DataReader {
            reader: self,
            draft,
            common_flags: words(&self.metadata.get("validator_flags"))?,
            by_input: HashMap::new(),
            skipped: Vec::new(),
            missing: Vec::new(),
        };
        let inherited = InheritedSettings {
            arguments: Vec::new(),
            validator_arguments: Vec::new(),
            stated_in: METADATA.to_owned(),
        };
        if !self.problem_type.has_validator {
            tree.draft.problem.evaluate.comparison = tree.comparison(&inherited)?;
        }
        let data = tree.folder("", &inherited)?;
        let (skipped, missing) = (tree.skipped, tree.missing);
        if !skipped.is_empty() {
            draft.warnings.push(format!(
                "These are not judged, since a test is a .in and a .ans in data/sample or data/secret, \
                 named with letters, digits and _ . - alone: {}.",
                list_names(&skipped)
            ));
        }
        if draft.problem.tests.is_empty() {
            let has_generators = self.package.is_file("generators/generators.yaml");
            let remedy = if has_generators {
                "run bt generate, and import the package again"
            } else {
                "add pairs such as data/secret/1.in and data/secret/1.ans"
            };
            return Err(ReadError::invalid(
                "data",
                format!("the package has no tests; {remedy}"),
            ));
        }
        if self.problem_type.is_output_only {
            publish_inputs(draft);
        }
        Ok((data, missing))
    }
}

impl DataReader<'_> {
    fn folder(
        &mut self,
        name: &str,
        inherited: &InheritedSettings,
    ) -> Result<DataFolder, ReadError> {
        let (reader, package) = (self.reader, self.reader.package);
        let path = format!("data/{name}").trim_end_matches('/').to_owned();
        let files = GROUP_FILES.map(|file| format!("{path}/{file}"));
        let file = files.iter().find(|file| package.is_file(file));
        let settings = reader.settings(file.unwrap_or(&files[0]))?;
        let inherited = inherited.with(&settings, file.unwrap_or(&files[0]))?;

        let mut members = Vec::new();
        for entry in package.list(&path) {
            let (stem, extension) = entry.name.rsplit_once('.').unwrap_or((&entry.name, ""));
            let has = |extension: &str| package.is_file(&format!("{path}/{stem}.{extension}"));
            let is_input = !entry.is_dir && extension == "in";
            match () {
                _ if entry.name.starts_with('.') || (entry.is_dir && extension == "files") => {}
                _ if name.is_empty()
                    && entry.is_dir
                    && !["sample", "secret"].contains(&&*entry.name) => {}
                _ if (entry.is_dir || is_input) && !is_allowed_name(&entry.name) => {
                    self.skipped.push(entry.path)
                }
                _ if entry.is_dir => members.push((entry.name, true)),
                _ if is_input && !name.is_empty() => members.push((stem.to_owned(), false)),
                _ if is_input || (extension == "ans" && !has("in")) => {
                    self.skipped.push(entry.path)
                }
                _ => {}
            }
        }
        members.sort();
        let mut children = Vec::new();
        for (member, is_folder) in members {
            let name = crate::package::join(name, &member);
            children.push(if is_folder {
                DataNode::Folder(self.folder(&name, &inherited)?)
            } else {
                DataNode::Test {
                    index: self.test(&name, &inherited)?,
                    name,
                }
            });
        }
        if name == "sample" {
            self.samples(&path)?;
        }
        Ok(DataFolder {
            name: name.to_owned(),
            settings,
            has_settings: file.is_some(),
            children,
        })
    }

    fn test(&mut self, name: &str, inherited: &InheritedSettings) -> Result<usize, ReadError> {
        let IcpcReader {
            loader,
            package,
            problem_type,
            version,
            ..
        } = self.reader;
        let [input, answer, own, files] =
            ["in", "ans", "yaml", "files"].map(|extension| format!("data/{name}.{extension}"));
        let lacks_answer = !package.is_file(&answer) && !problem_type.is_interactive;
        let stored = package
            .is_file(&answer)
            .then(|| loader.data(&answer))
            .transpose()?;
        let mut test = Test::new(name, loader.data(&input)?, stored.unwrap_or_default());
        let mut settings = inherited.clone();
        let mut description = package.peek(&format!("data/{name}.desc"), MAX_DESCRIPTION_BYTES);
        if *version != FormatVersion::Legacy {
            let stated = self.reader.settings(&own)?;
            if let Ok(Some(text)) = stated.get("description").text() {
                description = text.bytes().take(MAX_DESCRIPTION_BYTES as usize).collect();
            }
            settings = settings.with(&stated, &own)?;
            test.files = loader.raw_files(&files)?;
        }
        test.description = crate::text::decode(&description).trim().to_owned();
        test.is_sample = name.starts_with("sample/");
        if problem_type.has_validator {
            test.checker_arguments = self.flags(&settings);
        } else {
            let usual = self.draft.problem.evaluate.comparison;
            test.comparison = Some(self.comparison(&settings)?).filter(|own| *own != usual);
        }
        test.arguments = settings.arguments;
        let count = self.draft.problem.tests.len();
        let test = self.add(test, package.file_id(&input));
        if lacks_answer && test == count {
            self.missing.push(MissingAnswer {
                test,
                input,
                answer,
            });
        }
        Ok(test)
    }

    /// Adds a test and returns its index. In a scored problem, a link to an earlier test, or a copy
    /// with the same file name, gets the earlier test's index and so runs once.
    fn add(&mut self, test: Test, file: Option<FileId>) -> usize {
        let (tests, problem_type) = (&mut self.draft.problem.tests, self.reader.problem_type);
        let alike = self.by_input.entry(test.input).or_default();
        let is_shared = |(index, known_file): &&(usize, Option<FileId>)| {
            let known: &Test = &tests[*index];
            let is_linked = *known_file == file && !problem_type.is_output_only;
            (is_linked || file_name_of(&known.name) == file_name_of(&test.name))
                && *known
                    == Test {
                        name: known.name.clone(),
                        is_sample: known.is_sample,
                        description: known.description.clone(),
                        ..test.clone()
                    }
        };
        if let Some((index, _)) = alike
            .iter()
            .filter(|_| problem_type.is_scoring)
            .find(is_shared)
        {
            return *index;
        }
        alike.push((tests.len(), file));
        tests.push(test);
        tests.len() - 1
    }

    /// Adds the samples that contestants see. An interactive problem's `.in` and `.ans` files are
    /// not shown, since they hold the interactor's secrets.
    fn samples(&mut self, folder: &str) -> Result<(), ReadError> {
        let IcpcReader {
            loader,
            package,
            problem_type,
            ..
        } = self.reader;
        let endings = [".in", ".in.statement", ".in.download", ".interaction"];
        let paths = package
            .files(folder)
            .filter(|path| path.split('/').all(is_allowed_name) && !path.contains(".files/"));
        let mut stems: Vec<&str> = paths
            .filter_map(|path| endings.iter().find_map(|ending| path.strip_suffix(ending)))
            .collect();
        stems.sort_unstable();
        stems.dedup();
        for stem in stems {
            let first = |extensions: &[&str]| {
                let mut paths = extensions
                    .iter()
                    .map(|extension| format!("{stem}.{extension}"));
                paths
                    .find(|path| package.is_file(path))
                    .map(|path| loader.data(&path))
                    .transpose()
            };
            let interaction = first(&["interaction"])?;
            let (input, output) = if problem_type.is_interactive || interaction.is_some() {
                (first(&["in.statement"])?, first(&["ans.statement"])?)
            } else {
                (
                    first(&["in.statement", "in"])?,
                    first(&["ans.statement", "out", "ans"])?,
                )
            };
            let input_download = first(&["in.download"])?;
            if input.or(interaction).or(input_download).is_some() {
                let name = stem[folder.len() + 1..].to_owned();
                self.draft.problem.samples.push(Sample {
                    name,
                    input,
                    output,
                    interaction,
                    input_download,
                    output_download: first(&["ans.download"])?,
                });
            }
        }
        Ok(())
    }

    fn flags(&self, inherited: &InheritedSettings) -> Vec<String> {
        [&self.common_flags[..], &inherited.validator_arguments].concat()
    }

    fn comparison(&self, inherited: &InheritedSettings) -> Result<Comparison, ReadError> {
        let rules = token_rules(&self.flags(inherited));
        rules
            .map(Comparison::Tokens)
            .map_err(|fault| ReadError::invalid(&inherited.stated_in, fault))
    }
}

impl InheritedSettings {
    fn with(&self, settings: &SettingsFile, path: &str) -> Result<Self, ReadError> {
        let mut own = self.clone();
        let flags = settings
            .get("output_validator_args")
            .or(settings.get("output_validator_flags"));
        if flags.is_set() {
            (own.validator_arguments, own.stated_in) = (words(&flags)?, path.to_owned());
        }
        if settings.get("args").is_set() {
            own.arguments = words(&settings.get("args"))?;
        }
        Ok(own)
    }
}

impl DataFolder {
    /// The name and index of each test at any depth, in running order.
    pub fn tests(&self) -> Vec<(&str, usize)> {
        let tests = self.children.iter().flat_map(|child| match child {
            DataNode::Test { name, index } => vec![(&**name, *index)],
            DataNode::Folder(folder) => folder.tests(),
        });
        tests.collect()
    }

    pub fn folders(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().filter_map(|child| match child {
            DataNode::Test { .. } => None,
            DataNode::Folder(folder) => Some(folder),
        })
    }

    /// Whether this folder's settings, or those of a folder below it, have one of `keys`.
    pub fn has_any_key(&self, keys: &[&str]) -> bool {
        keys.iter().any(|key| self.settings.get(key).is_set())
            || self.folders().any(|folder| folder.has_any_key(keys))
    }
}

/// The items of a list, or a single text split at white space.
pub(super) fn words(setting: &Setting<'_>) -> Result<Vec<String>, ReadError> {
    if setting.is_list() {
        return setting.arguments();
    }
    let text = setting.text()?.unwrap_or_default();
    Ok(text.split_whitespace().map(str::to_owned).collect())
}

/// For an output-only problem: attaches the inputs, and gives each test's output file a unique
/// name.
fn publish_inputs(draft: &mut ProblemDraft) {
    let problem = &mut draft.problem;
    let mut uses: HashMap<String, usize> = HashMap::new();
    for test in &problem.tests {
        *uses.entry(test.output_file()).or_default() += 1;
    }
    for test in &mut problem.tests {
        if uses[&test.output_file()] > 1 {
            test.output_name = Some(format!("{}.out", test.name.replace('/', "-")));
        }
        let name = format!("{}.in", test.output_file().trim_end_matches(".out"));
        if problem.attachments.iter().all(|file| file.name != name) {
            problem.attachments.push(NamedFile::new(name, test.input));
        }
    }
}
