//! Decides which of a team's files count for which problem, and says why the others do not.

use std::collections::{BTreeMap, HashSet};

use podium_contest::{
    CollectedFile, CollectedFolder, Collection, Content, Contest, NewSubmission, Owner, State,
    SubmittedFile,
};
use podium_formats::package::gathered::folder_name;
use podium_problem_core::{OUTPUT_LANGUAGE, languages};
use podium_rules::{Moment, ProblemId, TeamId};

use super::left_out::{LeftOut, LeftOutReason, not_judgeable};
use super::names::{
    FileName, ProblemNames, file_name, folder_of, is_backup_folder, only, without_copy_mark,
};

/// What a team hands in for a problem.
pub(super) struct HandedIn {
    pub submission: NewSubmission,
    /// Of its main file, relative to the source.
    pub path: String,
    pub source: String,
    pub is_assigned: bool,
}

#[derive(Default)]
pub(super) struct Matched {
    pub handed_in: Vec<HandedIn>,
    pub left_out: Vec<LeftOut>,
}

#[derive(Clone, Copy)]
struct Item<'a> {
    folder: &'a CollectedFolder,
    file: &'a CollectedFile,
}

/// How surely a file is meant for its problem. The least is the surest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Assigned,
    Named,
    /// Such as `Sum (1).cpp`. It may be newer than the file that it copies.
    Mangled,
    InProblemFolder,
    Backup,
}

impl Item<'_> {
    fn path(&self) -> String {
        self.folder.path_of(self.file)
    }

    fn language(&self) -> Option<&str> {
        match &self.file.content {
            Content::Stored { language, .. } => language.as_deref(),
            _ => None,
        }
    }

    /// The files that it needs.
    fn parts(self) -> impl Iterator<Item = Self> {
        let needs = match &self.file.content {
            Content::Stored { needs, .. } => &needs[..],
            _ => &[],
        };
        let files = needs
            .iter()
            .filter_map(move |path| self.folder.files.iter().find(|it| it.path == *path));
        files.map(move |file| Self { file, ..self })
    }

    /// The names of the folders around it, innermost first.
    fn folders(&self) -> impl Iterator<Item = &str> {
        folder_of(&self.file.path)
            .rsplit('/')
            .map(|it| without_copy_mark(folder_name(it)))
    }

    fn submitted_as(&self, name: String) -> Option<SubmittedFile> {
        match self.file.content {
            Content::Stored { blob, bytes, .. } => Some(SubmittedFile { name, blob, bytes }),
            _ => None,
        }
    }

    fn is_copy_of(&self, other: &Self) -> bool {
        let blobs =
            |it: Self| Vec::from_iter([it].into_iter().chain(it.parts()).map(|it| it.file.blob()));
        self.language() == other.language() && blobs(*self) == blobs(*other)
    }
}

pub(super) fn of(state: &State, contest: &Contest, collection: &Collection) -> Matched {
    let mut matcher = Matcher {
        state,
        contest,
        source: &collection.source,
        problems: ProblemNames::of(state, contest),
        matched: Matched::default(),
    };
    let mut by_team: BTreeMap<&TeamId, Vec<Item>> = BTreeMap::new();
    for folder in &collection.folders {
        let (reason, message) = match &folder.owner {
            Owner::Team(team) => {
                let items = folder.files.iter().map(|file| Item { folder, file });
                by_team.entry(team).or_default().extend(items);
                continue;
            }
            Owner::Undecided(_) => (
                LeftOutReason::UnknownOwner,
                "It is not clear whose folder this is.",
            ),
            Owner::Nobody => (
                LeftOutReason::Dismissed,
                "The jury has left this folder out.",
            ),
        };
        matcher.note(Some(folder), folder.path.clone(), reason, message);
    }
    for (team, items) in by_team {
        matcher.match_team(team, &items);
    }
    for file in &collection.loose {
        let (reason, message) = not_judgeable(&file.content)
            .filter(|it| it.0 != LeftOutReason::NotASource)
            .unwrap_or((
                LeftOutReason::Loose,
                "It is in no contestant's folder.".to_owned(),
            ));
        let likely = matcher
            .problems
            .likely(FileName::of(&file.path).stem)
            .cloned();
        matcher
            .note(None, file.path.clone(), reason, &message)
            .likely_problem = likely;
    }
    let left_out = &mut matcher.matched.left_out;
    left_out.sort_by(|one, other| (one.reason, &one.path).cmp(&(other.reason, &other.path)));
    matcher.matched
}

struct Matcher<'a> {
    state: &'a State,
    contest: &'a Contest,
    source: &'a str,
    problems: ProblemNames<'a>,
    matched: Matched,
}

/// The sources among a team's files that are meant for one problem.
type Sources<'i> = Vec<(Fit, Item<'i>)>;

/// A problem's output files among a team's, each under the name that the problem wants.
type Outputs<'i> = BTreeMap<String, Vec<Item<'i>>>;

impl<'a> Matcher<'a> {
    fn note(
        &mut self,
        folder: Option<&CollectedFolder>,
        path: String,
        reason: LeftOutReason,
        message: &str,
    ) -> &mut LeftOut {
        let all = &mut self.matched.left_out;
        all.push(LeftOut {
            path,
            source: folder.map_or(self.source, |it| &it.source).to_owned(),
            is_kept: folder.is_some_and(|it| it.is_kept),
            team: folder.and_then(CollectedFolder::team).cloned(),
            reason,
            message: message.to_owned(),
            likely_problem: None,
            is_assignable: false,
        });
        let last = all.len() - 1;
        &mut all[last]
    }

    fn leave_out(
        &mut self,
        item: Item,
        reason: LeftOutReason,
        message: &str,
        likely: Option<&ProblemId>,
    ) {
        let noted = self.note(Some(item.folder), item.path(), reason, message);
        noted.likely_problem = likely.cloned();
        noted.is_assignable = item.language().is_some();
    }

    fn folder_problem(&self, item: Item) -> Option<&'a ProblemId> {
        item.folders()
            .find_map(|it| self.problems.named(it))
            .map(|it| it.0)
    }

    fn likely(&self, item: Item) -> Option<&'a ProblemId> {
        let names = [FileName::of(&item.file.path).stem].into_iter();
        let found = names
            .chain(item.folders())
            .find_map(|it| self.problems.likely(it));
        found.or(self.problems.lone().filter(|_| item.language().is_some()))
    }

    /// The problem that a source is for, or else why there is none.
    fn problem_of(&self, item: Item) -> Result<(&'a ProblemId, Fit), (LeftOutReason, String)> {
        match item.folder.assigned.get(&item.file.path) {
            Some(None) => {
                return Err((
                    LeftOutReason::Dismissed,
                    "The jury has left it out.".to_owned(),
                ));
            }
            Some(Some(id)) if let Some(problem) = self.contest.problem(id) => {
                return Ok((&problem.id, Fit::Assigned));
            }
            _ => {}
        }
        let name = FileName::of(&item.file.path);
        let unmatched = |message: String| Err((LeftOutReason::NoProblem, message));
        if ["txt", ""].contains(&&*name.extension) {
            return unmatched(
                "It reads like a program, and its name gives no language.".to_owned(),
            );
        }
        let (problem, fit) = match (self.problems.named(name.stem), self.folder_problem(item)) {
            (Some((named, false)), Some(around)) if named != around => {
                return unmatched(format!(
                    "Its name says {named}, and its folder says {around}."
                ));
            }
            (Some((named, _)), around) if around.is_none_or(|it| it == named) => (
                named,
                if name.is_mangled {
                    Fit::Mangled
                } else {
                    Fit::Named
                },
            ),
            (_, Some(around)) => (around, Fit::InProblemFolder),
            _ => return unmatched("Its name is that of no problem.".to_owned()),
        };
        let is_backup = item.folders().any(is_backup_folder);
        Ok((problem, if is_backup { Fit::Backup } else { fit }))
    }

    fn match_team(&mut self, team: &TeamId, items: &[Item]) {
        let parts_of = |users: &mut dyn Iterator<Item = &Item>| -> HashSet<String> {
            users
                .flat_map(|it| it.parts())
                .map(|it| it.path())
                .collect()
        };
        // Files that only need each other are parts of nothing.
        let needed = parts_of(&mut items.iter());
        let parts = parts_of(&mut items.iter().filter(|it| !needed.contains(&it.path())));
        let mut work: BTreeMap<&ProblemId, (Sources, Outputs)> = BTreeMap::new();
        for &item in items {
            let is_part = parts.contains(&item.path());
            if let Some((reason, message)) = not_judgeable(&item.file.content) {
                match self.output_of(item) {
                    Some((problem, name)) => work
                        .entry(problem)
                        .or_default()
                        .1
                        .entry(name)
                        .or_default()
                        .push(item),
                    None if is_part => {}
                    None if item.folder.assigned.contains_key(&item.file.path) => {
                        self.leave_out(
                            item,
                            LeftOutReason::Dismissed,
                            "The jury has left it out.",
                            None,
                        );
                    }
                    None => self.leave_out(item, reason, &message, self.likely(item)),
                }
                continue;
            }
            match self.problem_of(item) {
                Ok((_, Fit::InProblemFolder | Fit::Backup)) | Err(_) if is_part => {}
                Ok((problem, fit)) => work.entry(problem).or_default().0.push((fit, item)),
                Err((reason, message)) => self.leave_out(item, reason, &message, self.likely(item)),
            }
        }
        for (problem, (sources, outputs)) in work {
            let source = self.choose(team, problem, sources);
            self.hand_in(team, problem, source, outputs);
        }
    }

    fn output_of(&self, item: Item) -> Option<(&'a ProblemId, String)> {
        item.file.blob()?;
        let (taking, around) = (
            self.problems.taking_output(&item.file.path),
            self.folder_problem(item),
        );
        only(
            taking
                .into_iter()
                .filter(|it| around.is_none_or(|around| around == it.0)),
        )
    }

    /// The source that counts, if one fits better than all that differ from it.
    fn choose<'i>(
        &mut self,
        team: &TeamId,
        problem: &ProblemId,
        sources: Sources<'i>,
    ) -> Option<Item<'i>> {
        let mut allowed = Vec::new();
        for (fit, item) in sources {
            match self
                .state
                .check_program(&self.submission(team, problem, Some(item), Vec::new()))
            {
                Ok(()) => allowed.push((fit, item)),
                Err(refusal) => {
                    let is_empty = refusal.reason == Some(podium_contest::Reason::EmptySubmission);
                    let message = if is_empty {
                        "It is empty."
                    } else {
                        &refusal.message
                    };
                    self.leave_out(item, LeftOutReason::Refused, message, Some(problem));
                }
            }
        }
        allowed.sort_by_key(|it| (it.0, it.1.file.path.len()));
        let &(best_fit, best) = allowed.first()?;
        let rivals = allowed
            .iter()
            .filter(|it| it.0 == best_fit && !it.1.is_copy_of(&best));
        if rivals.count() > 0 {
            let message =
                format!("Several files fit {problem}, so none counts until one is chosen.");
            for (_, item) in allowed {
                self.leave_out(item, LeftOutReason::Rival, &message, Some(problem));
            }
            return None;
        }
        for &(_, item) in &allowed[1..] {
            let (reason, message) = match best_fit {
                _ if item.is_copy_of(&best) => (LeftOutReason::Harmless, "It is a copy of"),
                Fit::Assigned => (LeftOutReason::Dismissed, "The jury has chosen"),
                _ => (
                    LeftOutReason::Outranked,
                    "It differs from the file that counts,",
                ),
            };
            self.leave_out(
                item,
                reason,
                &format!("{message} {}.", best.file.path),
                Some(problem),
            );
        }
        Some(best)
    }

    fn hand_in(
        &mut self,
        team: &TeamId,
        problem: &ProblemId,
        source: Option<Item>,
        outputs: Outputs,
    ) {
        let (mut items, mut files) = (Vec::from_iter(source), Vec::new());
        for (name, copies) in outputs {
            if copies.iter().all(|it| it.is_copy_of(&copies[0])) {
                items.push(copies[0]);
                files.extend(copies[0].submitted_as(name));
                continue;
            }
            let message =
                format!("Several files are called {name}. Remove all but one, and collect again.");
            for item in copies {
                self.leave_out(item, LeftOutReason::Rival, &message, Some(problem));
            }
        }
        let Some(first) = items.first() else {
            return;
        };
        let handed_in = HandedIn {
            submission: self.submission(team, problem, source, files),
            path: first.path(),
            source: first.folder.source.clone(),
            is_assigned: first.folder.assigned.contains_key(&first.file.path),
        };
        match self.state.check_program(&handed_in.submission) {
            Ok(()) => self.matched.handed_in.push(handed_in),
            Err(refusal) => items.into_iter().for_each(|item| {
                self.leave_out(
                    item,
                    LeftOutReason::Refused,
                    &refusal.message,
                    Some(problem),
                );
            }),
        }
    }

    fn submission(
        &self,
        team: &TeamId,
        problem: &ProblemId,
        source: Option<Item>,
        outputs: Vec<SubmittedFile>,
    ) -> NewSubmission {
        let main = source.and_then(|it| it.submitted_as(FileName::of(&it.file.path).plain()));
        let parts = source.into_iter().flat_map(Item::parts);
        let parts = Vec::from_iter(
            parts.filter_map(|it| it.submitted_as(file_name(&it.file.path).to_owned())),
        );
        let language = source.as_ref().and_then(Item::language);
        NewSubmission {
            contest: self.contest.id.clone(),
            team: team.clone(),
            problem: problem.clone(),
            language: language.map_or(OUTPUT_LANGUAGE.to_owned(), |it| {
                self.allowed_variant(problem, it)
            }),
            entry: main
                .as_ref()
                .filter(|_| !parts.is_empty())
                .map(|it| it.name.clone()),
            files: main.into_iter().chain(parts).chain(outputs).collect(),
            at: Moment::default(),
            upload_key: None,
            is_from_jury: true,
        }
    }

    /// The language, or a variant of it where only that is allowed, as CPython is of Python.
    fn allowed_variant(&self, problem: &ProblemId, language: &str) -> String {
        let version = self.state.problem(&self.contest.id, problem).ok();
        let is_allowed = |id: &&str| {
            self.contest.settings.allows(id) && version.is_some_and(|it| it.1.content.allows(id))
        };
        let variants = languages::built_in()
            .iter()
            .filter(|it| it.variant_of.as_deref() == Some(language));
        let mut ids = [language]
            .into_iter()
            .chain(variants.map(|it| it.id.as_str()));
        ids.find(is_allowed).unwrap_or(language).to_owned()
    }
}
