//! The record from which Podium reads an exported contest back exactly.

use podium_contest::{
    Clarification, ContestRecord, Judgement, Opening, Play, PlayedSubmission, RecordedProblem,
    RecordedTeam, Refusal, State, Submission,
};
use podium_rules::{ContestId, Moment};

/// `package_id` gives a problem's id in the package's other files.
pub(super) fn of(
    state: &State,
    id: &ContestId,
    now: Moment,
    has_passwords: bool,
    package_id: fn(&str) -> String,
) -> Result<ContestRecord, Refusal> {
    let results = state.results(id)?;
    let (contest, accounts) = (&results.contest, state.team_accounts());
    let problems = contest.problems.iter().map(|it| RecordedProblem {
        id: it.id.clone(),
        package_id: package_id(it.id.as_str()),
        settings: it.settings.clone(),
    });
    // A team that joined a final contest to practise is not on its board.
    let listed = state
        .participations(id)
        .filter(|it| results.lists(&it.team));
    let teams = listed.filter_map(|entry| {
        let account = accounts.get(&entry.team);
        Some(RecordedTeam {
            team: results.team(&entry.team)?.as_ref().clone(),
            username: account.map(|it| it.username.clone()),
            password_hash: account
                .filter(|_| has_passwords)
                .map(|it| it.password_hash.clone()),
            extra_time: entry.extra_time,
            adjustment_minutes: entry.adjustment_minutes,
        })
    });
    let has_started = contest.has_started(now);
    let submissions = state.submissions_in(id).filter(|it| {
        has_started && results.lists(&it.team) && contest.problem(&it.problem).is_some()
    });
    let submissions = Vec::from_iter(submissions.map(|it| PlayedSubmission {
        submission: Submission {
            upload_key: None,
            handler: None,
            ..Submission::clone(it)
        },
        judgement: results.judgement_of(it).map(|it| Judgement::clone(it)),
    }));
    let openings = submissions
        .iter()
        .filter_map(|PlayedSubmission { submission, .. }| {
            Some(Opening {
                contest: id.clone(),
                team: submission.team.clone(),
                problem: submission.problem.clone(),
                at: state.opening_for(submission)?,
            })
        });
    let mut openings = Vec::from_iter(openings);
    openings.sort_by(|one, other| (&one.team, &one.problem).cmp(&(&other.team, &other.problem)));
    openings.dedup();
    let messages = state.clarifications.values().filter(|it| {
        let mut teams = it.from_team.iter().chain(&it.to_team);
        it.contest == *id && teams.all(|team| results.lists(team))
    });
    let clarifications = messages.map(|it| Clarification {
        handler: None,
        problem: it
            .problem
            .clone()
            .filter(|id| contest.problem(id).is_some()),
        ..Clarification::clone(it)
    });
    let sittings = state.sittings(id).filter(|it| results.lists(&it.team));
    let sittings = sittings.filter(|it| it.shift.is_some() || it.started.is_some());
    let files = submissions.iter().flat_map(|it| &it.submission.files);
    let blobs = files.map(|it| it.blob).collect();
    let mut schedule = contest.schedule.clone();
    schedule.start.take_if(|_| !has_started);
    let mut record = ContestRecord {
        podium_contest: ContestRecord::VERSION,
        settings: contest.settings.clone(),
        problems: problems.collect(),
        teams: teams.collect(),
        play: Play {
            schedule,
            freeze: contest.freeze,
            submissions,
            openings,
            sittings: sittings.map(|it| it.times()).collect(),
            shift_starts: contest.shift_starts.clone(),
            clarifications: clarifications.collect(),
            collection: state.collection(id).map(|it| it.with_only(&blobs)),
        },
        is_final: contest.finalized.is_some(),
    };
    record.podium_contest = record.least_version();
    Ok(record)
}
