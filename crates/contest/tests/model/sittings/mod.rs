//! Random steps on a contest whose teams have their own time, tokens, caps, choices and machines.

mod checks;
mod model;
mod system;

use std::collections::BTreeSet;

use podium_contest::{ContestSettings, Counted, Feedback, MachineRule, OwnTime};
use podium_rules::board::{IoiCounts, IoiRules, Rules};
use podium_rules::tokens::TokenSupply;
use podium_rules::{Span, Verdict};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use self::model::{Model, OWN_MINUTES, SHIFTS, Step, TEAMS};
use self::system::System;

const STEPS_PER_SEED: usize = 200;
const MINUTES: i64 = 150;
const RULES: [MachineRule; 4] = [
    MachineRule::Any,
    MachineRule::Watched,
    MachineRule::First,
    MachineRule::Seat,
];

fn pick<T: Copy>(random: &mut StdRng, among: &[T]) -> T {
    *among.choose(random).unwrap()
}

fn settings(random: &mut StdRng) -> ContestSettings {
    let points = Rules::Ioi(IoiRules {
        counts: IoiCounts::BestSubmission,
        decimals: 2,
    });
    let counted = [Counted::All, Counted::Chosen, Counted::TokenedAndLast].map(Some);
    let counted = pick(random, &counted).filter(|_| random.random_ratio(3, 4));
    let tokens = TokenSupply {
        initial: pick(random, &[0, 1, 2]),
        gain: pick(random, &[1, 2]),
        interval: Span::minutes(pick(random, &[7, 20])),
        max_held: pick(random, &[None, Some(2)]),
        max_used: pick(random, &[None, Some(2)]),
        gap: Span::minutes(pick(random, &[0, 6])),
        is_per_problem: random.random(),
    };
    ContestSettings {
        submit_gap: Span::ZERO,
        own_time: Some(OwnTime {
            length: Span::minutes(OWN_MINUTES),
            is_self_started: random.random_ratio(4, 5),
        }),
        feedback: pick(random, &[Feedback::Hidden, Feedback::Verdict]),
        counted: counted.unwrap_or_default(),
        tokens: random.random_ratio(4, 5).then_some(tokens),
        max_submissions_per_problem: pick(random, &[None, None, Some(3)]),
        machine_rule: pick(random, &RULES),
        allows_practice: random.random(),
        ..ContestSettings::new("Round", counted.map(|_| points))
    }
}

/// A thawed contest is not made to run again here. The main simulation covers that.
fn step(model: &Model, random: &mut StdRng) -> Option<Step> {
    let (team, shift) = (
        random.random_range(0..TEAMS),
        random.random_range(0..SHIFTS),
    );
    let any = model
        .submissions
        .len()
        .checked_sub(1 + pick(random, &[0, 0, 1, 2, 3, 6]));
    let unjudged = model.submissions.iter().position(|it| it.outcome.is_none());
    Some(match random.random_range(0..100) {
        0..25 if model.minute.is_none() => Step::Start,
        0..10 if model.is_paused => Step::Resume,
        0..10 if model.is_over() => pick(random, &[Step::Thaw, Step::Finalize, Step::Wait(2)]),
        0..16 => Step::Wait(pick(random, &[1, 2, 5, 9, 20])),
        16..36 => Step::Submit(team),
        36..48 => {
            let outcomes = [
                (Verdict::Accepted, 30),
                (Verdict::CompileError, 0),
                (Verdict::WrongAnswer, 0),
                (Verdict::PartiallyAccepted, 10),
                (Verdict::PartiallyAccepted, 20),
            ];
            let (verdict, score) = pick(random, &outcomes);
            Step::Finish(unjudged?, verdict, score)
        }
        48..58 => Step::Token(any?),
        58..64 => Step::Choose(any?, random.random_ratio(3, 4)),
        64..70 => Step::StartOwn(team),
        70..78 => Step::Visit(team, random.random_range(0..3)),
        78..81 => {
            let rule = Some(pick(random, &RULES)).filter(|_| random.random());
            pick(
                random,
                &[
                    Step::Rule(team, rule),
                    Step::Release(team),
                    Step::Dismiss(team),
                ],
            )
        }
        81..84 => Step::SetShift(team, Some(shift).filter(|_| random.random_ratio(2, 3))),
        84..87 => Step::StartShift(shift, pick(random, &[0, 0, 3, 25])),
        87..91 => pick(
            random,
            &[
                Step::Reset(team),
                Step::ResetShift(shift),
                Step::StartTeam(team),
            ],
        ),
        91..93 => Step::Ignore(any?),
        93..97 => pick(
            random,
            &[Step::Pause, Step::Restart, Step::Announce, Step::Thaw],
        ),
        97..99 if !model.is_thawed => Step::Extra(team, pick(random, &[0, 10, 40])),
        _ if model.is_thawed || model.minute < Some(30) => return None,
        _ => pick(random, &[Step::End, Step::Lengthen, Step::Lengthen]),
    })
}

/// Returns the kinds of step that were taken, and those that were refused.
fn run(seeds: std::ops::Range<u64>) -> BTreeSet<String> {
    let mut coverage = BTreeSet::new();
    for seed in seeds {
        let mut random = StdRng::seed_from_u64(seed);
        let settings = settings(&mut random);
        let mut log = vec![format!("{settings:?}")];
        let mut system = System::new(settings.clone(), MINUTES);
        let mut model = Model {
            settings,
            now: 0,
            duration: MINUTES,
            minute: None,
            is_paused: false,
            was_cut: false,
            is_thawed: false,
            is_final: false,
            shifts: Default::default(),
            teams: Default::default(),
            submissions: Vec::new(),
            announcements: Vec::new(),
        };
        while log.len() <= STEPS_PER_SEED {
            let Some(step) = step(&model, &mut random) else {
                continue;
            };
            let (demanded, answer) = (
                model.demands(step),
                system.take(step).map_err(|it| it.message),
            );
            log.push(format!("{}: {step:?} -> {answer:?}", model.now));
            if answer.is_ok() {
                model.take(step);
            }
            let checked = match demanded.filter(|&it| it != answer.is_ok()) {
                Some(must) => Err(format!("the step must be taken: {must}")),
                None => checks::check(&mut system, &model),
            };
            if let Err(broken) = checked {
                panic!(
                    "{}\n\nWith seed {seed}, the last step broke rules of sitting: {broken}",
                    log.join("\n")
                );
            }
            let kind = String::from_iter(format!("{step:?}").chars().take_while(|&it| it != '('));
            coverage.insert(format!(
                "{kind} {}",
                if answer.is_ok() { "taken" } else { "refused" }
            ));
        }
    }
    coverage
}

#[test]
fn own_time_rations_and_machines_follow_their_rules_after_every_step() {
    let coverage = run(0..100);
    for kind in "StartOwn StartTeam Reset SetShift StartShift ResetShift Submit Token Choose Thaw"
        .split(' ')
    {
        for outcome in ["taken", "refused"] {
            assert!(
                coverage.contains(&format!("{kind} {outcome}")),
                "{kind} was never {outcome}"
            );
        }
    }
    assert!(coverage.contains("Finalize taken"));
}

#[test]
#[ignore = "takes minutes; scripts/model runs it"]
fn own_time_rations_and_machines_follow_their_rules_for_a_million_steps() {
    run(1000..6000);
}
