//! Random steps on a contest that shadows another system, which repeats, changes and deletes what
//! it has said, and whose clock can be ahead.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::str::FromStr;

use podium_contest::{
    Account, Action, BoardCache, BoardKind, Change, ContestSettings, FetchedProgram, Refusal, Role,
    RosterMember, Sent, ShadowAction, ShadowComparison, ShadowCounts, ShadowSource, ShadowTotals,
    Sighting, State, Team, TheirContest, TheirJudgement, TheirLanguage, TheirProblem,
    TheirSubmission, TheirTeam, Twin, decide,
};
use podium_rules::board::Outcome;
use podium_rules::{ClockAction, ContestId, Lengths, Moment, Schedule, Score, Span, Verdict};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::core_system::{job_result, program_from};
use crate::simulation::system::{EPOCH, Package};

const STEPS_PER_SEED: usize = 150;
const TEAMS: usize = 3;
const MINUTES: i64 = 100;
const FREEZE_MINUTES: i64 = 30;
const PROBLEMS: [&str; 2] = ["p", "q"];
const VERDICTS: [Verdict; 5] = [
    Verdict::Accepted,
    Verdict::WrongAnswer,
    Verdict::TimeLimit,
    Verdict::CompileError,
    Verdict::JudgeError,
];

#[derive(Clone, Copy, Debug)]
enum Step {
    Wait(i64),
    Restart,
    Follow,
    Stop,
    /// With the other contest's id.
    Describe(&'static str),
    /// The other system's problem is this one here.
    ChooseProblem(usize),
    ChooseLanguage,
    /// The other system tells of a submission, with or without its source.
    Observe(usize, Told, bool),
    NoteScoreboard,
    Finish(usize, Verdict),
    Explain(usize, bool),
    /// What only the other system may do.
    Pause,
    Submit,
    Finalize,
    Reopen,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Told {
    team: usize,
    minute: i64,
    verdict: Option<Verdict>,
    is_deleted: bool,
}

/// What must have become of a submission.
#[derive(Clone, Copy)]
struct Expected {
    told: Told,
    /// The problem for which its source was taken.
    twin: Option<usize>,
    ours: Option<Verdict>,
}

#[derive(Default)]
struct Model {
    is_shadow: bool,
    described: Option<&'static str>,
    problem: Option<usize>,
    has_language: bool,
    has_scoreboard: bool,
    is_final: bool,
    submissions: BTreeMap<usize, Expected>,
    explained: Vec<(usize, Verdict, Verdict)>,
}

struct System {
    state: State,
    now: Moment,
    their_start: Moment,
    log: Vec<Change>,
}

fn id<Id: FromStr<Err: Debug>>(text: impl ToString) -> Id {
    text.to_string().parse().unwrap()
}

fn main() -> ContestId {
    id("main")
}

impl Model {
    fn placing(&self) -> Option<usize> {
        self.problem
            .filter(|_| self.has_language && self.described.is_some())
    }

    fn has_twin(&self, it: &Expected) -> bool {
        it.twin.is_some() && it.twin == self.placing()
    }

    /// Both verdicts, once there are two.
    fn pair(&self, it: &Expected) -> Option<(Verdict, Verdict)> {
        let pair = it
            .told
            .verdict
            .zip(it.ours)
            .filter(|_| self.has_twin(it) && !it.told.is_deleted);
        pair.filter(|(theirs, ours)| !theirs.is_host_fault() && !ours.is_host_fault())
    }

    fn difference(&self, index: usize) -> Option<(usize, Verdict, Verdict)> {
        let (theirs, ours) = self.pair(self.submissions.get(&index)?)?;
        (theirs != ours).then_some((index, theirs, ours))
    }

    /// Whether the step must be taken, where that is sure.
    fn demands(&self, step: Step) -> Option<bool> {
        match step {
            Step::Wait(_) | Step::Restart | Step::Follow | Step::Reopen => Some(true),
            Step::Pause | Step::Submit => Some(false),
            Step::Finalize | Step::Finish(..) => None,
            _ if !self.is_shadow => Some(false),
            Step::Describe(id)
                if !self.submissions.is_empty() && self.described.is_some_and(|it| it != id) =>
            {
                Some(false)
            }
            Step::Describe(_) | Step::Observe(..) if self.is_final => None,
            Step::Explain(index, explains) => Some(
                self.difference(index)
                    .is_some_and(|it| self.explained.contains(&it) != explains),
            ),
            _ => Some(true),
        }
    }

    fn take(&mut self, step: Step) {
        match step {
            Step::Follow => self.is_shadow = true,
            Step::Describe(id) => self.described = Some(id),
            Step::ChooseProblem(problem) => self.problem = Some(problem),
            Step::ChooseLanguage => self.has_language = true,
            Step::NoteScoreboard => self.has_scoreboard = true,
            Step::Observe(index, told, has_source) => {
                let old = self.submissions.get(&index).copied();
                self.has_scoreboard &= old.is_some_and(|it| it.told == told);
                let is_same =
                    |it: &Expected| (it.told.team, it.told.minute) == (told.team, told.minute);
                let new = match old.filter(|it| is_same(it) && self.has_twin(it)) {
                    Some(old) => Expected { told, ..old },
                    None => Expected {
                        told,
                        twin: self.placing().filter(|_| has_source && !told.is_deleted),
                        ours: None,
                    },
                };
                self.submissions.insert(index, new);
            }
            Step::Finish(index, verdict) => {
                self.submissions.get_mut(&index).unwrap().ours = Some(verdict)
            }
            Step::Explain(index, true) => self.explained.extend(self.difference(index)),
            Step::Explain(index, false) => {
                let difference = self.difference(index);
                self.explained.retain(|it| Some(*it) != difference);
            }
            Step::Finalize | Step::Reopen => self.is_final = matches!(step, Step::Finalize),
            _ => {}
        }
    }

    fn counts(&self) -> ShadowCounts {
        let mut counts = ShadowCounts::default();
        for it in self.submissions.values() {
            let ours = it.ours.filter(|_| self.has_twin(it));
            *match self.pair(it) {
                _ if it.told.is_deleted => &mut counts.deleted,
                Some((theirs, ours)) if theirs == ours => &mut counts.agreeing,
                Some(_) => &mut counts.differing,
                None if self.placing().is_none() => &mut counts.held,
                None if ours == Some(Verdict::JudgeError) => &mut counts.held,
                None if ours.is_none() => &mut counts.waiting_here,
                None => &mut counts.waiting_there,
            } += 1;
        }
        counts
    }

    /// The minute of each team's solve, and its time with the penalties, by one side's verdicts.
    fn solves(&self, side: fn((Verdict, Verdict)) -> Verdict) -> Vec<Option<(i64, i64)>> {
        let solve = |team| {
            let own = self.submissions.values();
            let own =
                own.filter(|it| it.told.team == team && (0..MINUTES).contains(&it.told.minute));
            let mut tries =
                Vec::from_iter(own.filter_map(|it| Some((it.told.minute, side(self.pair(it)?)))));
            tries.retain(|it| it.1 != Verdict::CompileError);
            tries.sort_by_key(|it| it.0);
            let rejections = tries.iter().position(|it| it.1 == Verdict::Accepted)?;
            let minute = tries[rejections].0;
            Some((minute + 20 * rejections as i64, minute))
        };
        (0..TEAMS).map(solve).collect()
    }

    fn totals(&self, side: fn((Verdict, Verdict)) -> Verdict) -> Vec<ShadowTotals> {
        let solves = self.solves(side);
        let key = |it: &Option<(i64, i64)>| (it.is_none(), *it);
        let totals = solves.iter().map(|own| ShadowTotals {
            rank: 1 + solves.iter().filter(|it| key(it) < key(own)).count() as u32,
            score: Score::points(own.is_some().into()),
            penalty: own.map_or(0, |it| it.0),
        });
        totals.collect()
    }
}

/// A scoreboard that no verdicts lead to.
const PUBLISHED: ShadowTotals = ShadowTotals {
    rank: 9,
    score: Score::ZERO,
    penalty: 0,
};

impl System {
    fn new(their_start: Moment) -> Self {
        let mut system = Self {
            state: State::default(),
            now: EPOCH,
            their_start,
            log: Vec::new(),
        };
        let members = (0..TEAMS).map(|team| RosterMember {
            team: Some(Team::new(id(team), team.to_string())),
            account: Account {
                username: team.to_string(),
                role: Role::Team,
                team: Some(id(team)),
                password_hash: String::new(),
                seat_address: None,
            },
        });
        let versions = PROBLEMS.iter().zip(0..).map(|(problem, family)| {
            let package = Package {
                family,
                edition: 0,
                subtasks: ["a", "b", "c"],
                takes_files: false,
            };
            package.version(problem)
        });
        let schedule = Schedule::new(Span::hours(1), Span::ZERO).unwrap();
        for action in [
            Action::AddContest(main(), ContestSettings::new("Round", None), schedule),
            Action::PutMembers(Some(main()), members.collect()),
            Action::PutVersions(main(), versions.collect()),
        ] {
            system.perform(action).unwrap();
        }
        system
    }

    /// Returns how many changes it made.
    fn perform(&mut self, action: Action) -> Result<usize, Refusal> {
        let changes = decide(&self.state, action, "jury", self.now)?.changes;
        changes.iter().for_each(|it| drop(self.state.apply(it)));
        self.log.extend_from_slice(&changes);
        Ok(changes.len())
    }

    fn their_contest(&self, name: &str) -> TheirContest {
        let problem = TheirProblem {
            label: "A".into(),
            name: "Theirs".into(),
            points: None,
            matched: None,
        };
        let language = TheirLanguage {
            name: "Theirs".into(),
            matched: None,
        };
        let team = |it| TheirTeam {
            ours: id(it),
            is_ranked: true,
        };
        TheirContest {
            id: name.into(),
            name: name.into(),
            start: Some(self.their_start),
            lengths: Lengths {
                duration: Span::minutes(MINUTES),
                freeze: Span::minutes(FREEZE_MINUTES),
            },
            rules: self.state.contests[&main()].settings.rules,
            problems: [("x".into(), problem)].into(),
            languages: [("x".into(), language)].into(),
            teams: (0..TEAMS).map(|it| (format!("t{it}"), team(it))).collect(),
        }
    }

    fn sighting(&self, index: usize, told: Told, has_source: bool) -> Sighting {
        let theirs = TheirSubmission {
            id: index.to_string(),
            sent: Sent {
                team: format!("t{}", told.team),
                problem: "x".into(),
                language: "x".into(),
                time: Span::minutes(told.minute),
                entry: None,
            },
            is_deleted: told.is_deleted,
            judgement: told.verdict.map(|verdict| TheirJudgement {
                code: verdict.code().into(),
                effect: match verdict {
                    Verdict::TimeLimit => Verdict::WrongAnswer,
                    other => other,
                },
                score: None,
                max_score: None,
                subtasks: Vec::new(),
                time_ms: None,
                failed_test: None,
            }),
            ..TheirSubmission::default()
        };
        let shadow = self.state.shadow(&main()).filter(|_| has_source);
        let placing = shadow.and_then(|it| self.state.place(it, &theirs).ok());
        let source = placing.map(|placing| FetchedProgram {
            language: "c".into(),
            files: program_from(main(), id(0), id("p"), self.now).files,
            twin: Twin {
                submission: id(self.log.len()),
                placing,
            },
        });
        Sighting {
            theirs,
            source: source.map(Ok),
        }
    }

    fn take(&mut self, step: Step) -> Result<usize, Refusal> {
        let state = &self.state;
        let action = match step {
            Step::Wait(minutes) => {
                self.now = self.now + Span::minutes(minutes);
                return Ok(0);
            }
            Step::Restart => return Ok(self.restart()),
            Step::Pause => return self.perform(Action::MoveClock(main(), ClockAction::Pause)),
            Step::Finalize => return self.perform(Action::Finalize(main())),
            Step::Reopen => return self.perform(Action::Reopen(main())),
            Step::Submit => {
                let new = program_from(main(), id(0), id("p"), self.now);
                return self.perform(Action::Submit(id("own"), new));
            }
            Step::Finish(index, verdict) => return self.finish(index, verdict),
            Step::Follow => ShadowAction::Follow(ShadowSource {
                address: "/package.zip".into(),
                username: None,
                certificate: None,
            }),
            Step::Stop => ShadowAction::Stop,
            Step::Describe(name) => ShadowAction::Describe(self.their_contest(name).into()),
            Step::ChooseProblem(it) => ShadowAction::ChooseProblem("x".into(), id(PROBLEMS[it])),
            Step::ChooseLanguage => ShadowAction::ChooseLanguage("x".into(), "c".into()),
            Step::Observe(index, told, has_source) => {
                ShadowAction::Observe(vec![self.sighting(index, told, has_source)])
            }
            Step::NoteScoreboard => ShadowAction::NoteScoreboard(
                (0..TEAMS).map(|it| (format!("t{it}"), PUBLISHED)).collect(),
            ),
            Step::Explain(index, explains) => {
                let mut verdicts = ShadowComparison::new(state, &main())?.verdicts.into_iter();
                let found = verdicts.find(|it| it.their_id == index.to_string());
                let key = found.map_or_else(|| "stale".into(), |it| it.key);
                ShadowAction::Explain(vec![key], explains.then(|| "Timing".into()))
            }
        };
        self.perform(Action::Shadow(main(), action))
    }

    fn finish(&mut self, index: usize, verdict: Verdict) -> Result<usize, Refusal> {
        let record = self.state.shadowed(&main(), &index.to_string());
        let twin = record.and_then(|it| self.state.submission(&it.twin.as_ref()?.submission).ok());
        let job = twin.and_then(|it| self.state.jobs.get(&it.number));
        let job = (**job.ok_or_else(|| Refusal::invalid("no job"))?).clone();
        let result = job_result(
            Outcome {
                verdict,
                score: Score::ZERO,
                max_score: Score::HUNDRED,
                subtasks: Vec::new(),
            },
            self.now,
        );
        self.perform(Action::FinishJob(job, result))
    }

    fn restart(&mut self) -> usize {
        fn stored<T: serde::Serialize + serde::de::DeserializeOwned>(record: &T) -> T {
            serde_json::from_value(serde_json::to_value(record).unwrap()).unwrap()
        }
        self.state = State::default();
        for change in &self.log {
            self.state.apply(&match change {
                Change::Shadow(it) => Change::Shadow(stored(it)),
                Change::Shadowed(it) => Change::Shadowed(stored(it)),
                other => other.clone(),
            });
        }
        0
    }
}

fn check(system: &System, model: &Model) {
    let (state, contest) = (&system.state, &system.state.contests[&main()]);
    let Ok(comparison) = ShadowComparison::new(state, &main()) else {
        return assert!(!model.is_shadow);
    };
    let counts = model.counts();
    assert_eq!(comparison.counts, counts);
    assert!(
        state.latest_moment() <= system.now,
        "a record is in the future"
    );

    // Each submission there is one submission here, at the same contest time.
    let counted = state.submissions.values().filter(|it| it.ignored.is_none());
    let counted = counted.map(|it| (contest.schedule.contest_time(it.at), it.team.to_string()));
    let mut counted = Vec::from_iter(counted.filter(|it| it.0 >= Span::ZERO));
    let twins = model
        .submissions
        .values()
        .filter(|it| it.twin.is_some() && !it.told.is_deleted);
    let mut twins =
        Vec::from_iter(twins.map(|it| (Span::minutes(it.told.minute), it.told.team.to_string())));
    counted.sort();
    twins.sort();
    assert_eq!(counted, twins);

    let shown = comparison
        .verdicts
        .iter()
        .map(|it| (id(&it.their_id), it.explanation.is_some()));
    let differences = model
        .submissions
        .keys()
        .filter_map(|&it| model.difference(it));
    let differences = differences.map(|it| (it.0, model.explained.contains(&it)));
    assert_eq!(BTreeSet::from_iter(shown), BTreeSet::from_iter(differences));

    let is_whole = counts.held + counts.waiting_here + counts.waiting_there == 0;
    let theirs = match model.has_scoreboard && is_whole {
        true => vec![PUBLISHED; TEAMS],
        false => model.totals(|it| it.0),
    };
    let ranks = theirs.into_iter().zip(model.totals(|it| it.1)).enumerate();
    let ranks = ranks.filter(|(_, (theirs, ours))| theirs != ours && model.described.is_some());
    let shown = comparison
        .ranks
        .iter()
        .map(|it| (id(&it.team_name), (it.theirs, it.ours)));
    assert_eq!(BTreeMap::from_iter(shown), BTreeMap::from_iter(ranks));

    let public = BoardCache::new(state, contest, BoardKind::Public, system.now).view();
    let mut solves = public
        .rows
        .iter()
        .flat_map(|it| &it.cells)
        .filter_map(|it| it.minute);
    assert!(
        solves.all(|it| it < MINUTES - FREEZE_MINUTES),
        "a frozen verdict is public"
    );
}

fn step(model: &Model, random: &mut StdRng) -> Step {
    let index = random.random_range(0..8);
    let verdict = *VERDICTS.choose(random).unwrap();
    // No two submissions share a minute, so their order is sure. Some are late.
    let new = Told {
        team: random.random_range(0..TEAMS),
        minute: random.random_range(0..14) * 8 + index as i64,
        verdict: None,
        is_deleted: false,
    };
    let known = model.submissions.get(&index).map_or(new, |it| it.told);
    let told = match random.random_range(0..12) {
        0 => new,
        1 => Told {
            is_deleted: true,
            ..known
        },
        2..5 => known,
        _ => Told {
            verdict: Some(verdict),
            is_deleted: false,
            ..known
        },
    };
    match random.random_range(0..100) {
        0..6 => Step::Follow,
        6..12 => Step::Describe(if random.random_ratio(1, 8) {
            "other"
        } else {
            "final"
        }),
        12..17 => Step::ChooseProblem(random.random_ratio(1, 6).into()),
        17..22 => Step::ChooseLanguage,
        22..52 => Step::Observe(index, told, random.random_ratio(4, 5)),
        52..76 => Step::Finish(index, verdict),
        76..86 => Step::Explain(index, random.random_ratio(2, 3)),
        86..90 => Step::Wait(random.random_range(1..40)),
        90..92 => Step::Reopen,
        _ => {
            let others = [
                Step::Restart,
                Step::Stop,
                Step::NoteScoreboard,
                Step::Pause,
                Step::Submit,
                Step::Finalize,
            ];
            *others.choose(random).unwrap()
        }
    }
}

/// Prints the steps if a check fails.
struct Steps(Vec<String>);

impl Drop for Steps {
    fn drop(&mut self) {
        if std::thread::panicking() {
            println!("{}", self.0.join("\n"));
        }
    }
}

/// Returns the kinds of step that were taken, and those that were refused.
fn run(seeds: std::ops::Range<u64>) -> BTreeSet<String> {
    let mut coverage = BTreeSet::new();
    for seed in seeds {
        let mut random = StdRng::seed_from_u64(seed);
        let lead = *[-100_000, -50, 0, 100_000].choose(&mut random).unwrap();
        let (mut system, mut model) = (System::new(EPOCH + Span::minutes(lead)), Model::default());
        let mut steps = Steps(vec![format!("seed {seed}")]);
        for _ in 0..STEPS_PER_SEED {
            let step = step(&model, &mut random);
            let answer = system.take(step).map_err(|it| it.message);
            steps.0.push(format!("{step:?} -> {answer:?}"));
            assert!(model.demands(step).is_none_or(|it| it == answer.is_ok()));
            if answer.is_ok() {
                model.take(step);
                if matches!(
                    step,
                    Step::Observe(..) | Step::Describe(_) | Step::NoteScoreboard
                ) {
                    assert_eq!(system.take(step), Ok(0), "a repeat changes something");
                }
            }
            check(&system, &model);
            let kind = String::from_iter(format!("{step:?}").chars().take_while(|&it| it != '('));
            coverage.insert(format!("{kind} {}", answer.map_or("refused", |_| "taken")));
        }
    }
    coverage
}

#[test]
fn a_shadow_holds_each_submission_once_and_shows_what_differs_after_every_step() {
    let coverage = run(0..60);
    let kinds =
        "Stop Describe ChooseProblem ChooseLanguage Observe NoteScoreboard Explain Finalize";
    for kind in kinds.split(' ') {
        for case in ["taken", "refused"].map(|it| format!("{kind} {it}")) {
            assert!(coverage.contains(&case), "{case} never came up");
        }
    }
}

#[test]
#[ignore = "takes minutes; scripts/model runs it"]
fn a_shadow_follows_its_rules_for_a_million_steps() {
    run(1000..8000);
}
