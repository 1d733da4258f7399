//! The tokens, caps and score mode of a CMS contest. CMS states them for the contest and for each
//! task. Podium has one of each for a contest, so it takes a task's only if all tasks agree.

use podium_rules::Span;
use podium_rules::tokens::TokenSupply;

use super::people::text;
use crate::error::ReadError;
use crate::settings::{Setting, SettingsFile};

pub(super) const KEYS: &str = "token_mode token_max_number token_min_interval token_gen_initial \
    token_gen_number token_gen_interval token_gen_max token_initial token_gen_time token_max \
    token_total max_submission_number";

/// How a contest's files limit submissions and feedback.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StatedRations {
    pub tokens: Option<TokenSupply>,
    /// Tokens never run out, or every test is public.
    pub shows_every_test: bool,
    pub max_submissions: Option<u32>,
    pub max_submissions_per_problem: Option<u32>,
    pub score_mode: Option<ScoreMode>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScoreMode {
    BestSubmission,
    BestPerSubtask,
    BestOfTokenedAndLast,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Tokens {
    #[default]
    Unstated,
    Disabled,
    Infinite,
    Finite(TokenSupply),
}

/// What one file states.
#[derive(Default)]
struct Stated {
    tokens: Tokens,
    cap: Option<u32>,
    score_mode: Option<ScoreMode>,
    is_all_public: bool,
}

pub(super) fn read(
    contest: &Setting<'_>,
    tasks: &[SettingsFile],
    warnings: &mut Vec<String>,
) -> Result<StatedRations, ReadError> {
    let contest = stated(contest)?;
    let tasks = Vec::from_iter(tasks.iter().map(|file| {
        stated(&file.root()).unwrap_or_else(|error| {
            warnings.push(format!(
                "A task's tokens, cap and score mode are not imported: {error}"
            ));
            Stated::default()
        })
    }));
    let of_tasks = common(&tasks, "tokens", |it| it.tokens, warnings);
    let (tokens, are_endless) = match (contest.tokens, of_tasks) {
        (Tokens::Disabled, _) | (_, Tokens::Disabled) => (None, false),
        (Tokens::Finite(rules), of_tasks) => {
            if matches!(of_tasks, Tokens::Finite(_)) {
                let warning = "Both the contest and its tasks limit tokens. Only the contest's limits are imported.";
                warnings.push(warning.to_owned());
            }
            (Some(rules), false)
        }
        (_, Tokens::Finite(rules)) => {
            let is_per_problem = true;
            (
                Some(TokenSupply {
                    is_per_problem,
                    ..rules
                }),
                false,
            )
        }
        (_, of_tasks) => (None, of_tasks == Tokens::Infinite),
    };
    let is_all_public = !tasks.is_empty() && tasks.iter().all(|it| it.is_all_public);
    let usual = tokens.map(|_| ScoreMode::BestOfTokenedAndLast);
    let score_mode = common(&tasks, "score modes", |it| it.score_mode, warnings).or(usual);
    Ok(StatedRations {
        tokens,
        shows_every_test: are_endless || (tokens.is_some() && is_all_public),
        max_submissions: contest.cap,
        max_submissions_per_problem: common(&tasks, "caps on submissions", |it| it.cap, warnings),
        // With endless tokens, a contestant can have any submission count.
        score_mode: score_mode.map(|it| match it {
            ScoreMode::BestOfTokenedAndLast if are_endless => ScoreMode::BestSubmission,
            it => it,
        }),
    })
}

/// The value that all tasks have. If they differ, the default, and a warning.
fn common<T: Default + PartialEq>(
    tasks: &[Stated],
    what: &str,
    value: fn(&Stated) -> T,
    warnings: &mut Vec<String>,
) -> T {
    let first = tasks.first().map(value).unwrap_or_default();
    if tasks.iter().all(|it| value(it) == first) {
        return first;
    }
    warnings.push(format!(
        "The tasks differ in their {what}, so these are not imported. Look at the contest's settings."
    ));
    T::default()
}

fn stated(root: &Setting<'_>) -> Result<Stated, ReadError> {
    let score_mode = |text: &str| match text {
        "max" => Some(ScoreMode::BestSubmission),
        "max_subtask" => Some(ScoreMode::BestPerSubtask),
        "max_tokened_last" => Some(ScoreMode::BestOfTokenedAndLast),
        _ => None,
    };
    let public = root.first_of(&["public_testcases", "risultati"]);
    Ok(Stated {
        tokens: tokens(root)?,
        cap: root
            .get("max_submission_number")
            .count()?
            .filter(|&it| it > 0),
        score_mode: (root.get("score_mode"))
            .parsed("max, max_subtask or max_tokened_last", score_mode)?,
        is_all_public: text(&public).is_ok_and(|it| it == "all"),
    })
}

/// Files without `token_mode` use older names, and their own defaults.
fn tokens(root: &Setting<'_>) -> Result<Tokens, ReadError> {
    let count = |keys: &[&str]| root.first_of(keys).count();
    let span = |keys: &[&str]| Ok::<_, ReadError>(root.first_of(keys).seconds()?.map(Span::from));
    let initial = count(&["token_gen_initial", "token_initial"])?;
    let gain = count(&["token_gen_number"])?;
    let interval = span(&["token_gen_interval", "token_gen_time"])?.filter(|&it| it > Span::ZERO);
    let usual = match &*text(&root.get("token_mode"))? {
        "disabled" => return Ok(Tokens::Disabled),
        "infinite" => return Ok(Tokens::Infinite),
        "finite" => TokenSupply::default(),
        "" if initial.is_none() => return Ok(Tokens::Unstated),
        "" if gain > Some(0) && interval.is_none() => return Ok(Tokens::Infinite),
        "" => TokenSupply {
            gain: 0,
            ..TokenSupply::default()
        },
        _ => {
            return Err(root
                .get("token_mode")
                .invalid("disabled, finite or infinite"));
        }
    };
    let max_held = count(&["token_gen_max", "token_max"])?.filter(|&it| it > 0);
    let rules = TokenSupply {
        initial: initial
            .unwrap_or(usual.initial)
            .min(max_held.unwrap_or(u32::MAX)),
        gain: gain.unwrap_or(usual.gain),
        interval: interval.unwrap_or(usual.interval),
        max_held,
        max_used: count(&["token_max_number", "token_total"])?.filter(|&it| it > 0),
        gap: span(&["token_min_interval"])?.unwrap_or_default(),
        is_per_problem: false,
    };
    Ok(match (rules.initial, rules.gain) {
        (0, 0) => Tokens::Disabled,
        _ => Tokens::Finite(rules),
    })
}
