//! Finds the problems, languages and teams here that are another system's. Only an equal id or an
//! equal name makes a match: a label, a position or a file extension would be a guess.

use std::collections::{HashMap, HashSet};

use podium_contest::{Account, Refusal, Role, RosterMember, State, Team, TheirContest, TheirTeam};
use podium_problem_core::OUTPUT_LANGUAGE;
use podium_results::ListedTeam;
use podium_rules::board::Ranking;
use podium_rules::{ContestId, TeamId};
use podium_setup::ids::unused_id;

/// What other systems call our languages, in the form that [`plain`] gives.
const OTHER_NAMES: [(&str, &[&str]); 8] = [
    ("c", &["gnuc"]),
    ("cpp", &["cxx", "gnuc++"]),
    ("python3", &["py3", "pypy3"]),
    ("rust", &["rs"]),
    ("javascript", &["js", "nodejs"]),
    ("kotlin", &["kt"]),
    ("pascal", &["pas"]),
    ("csharp", &["cs"]),
];

/// Without case, blanks and punctuation, but for the signs that tell C from C++ and C#.
fn plain(text: &str) -> String {
    let kept = |c: &char| c.is_alphanumeric() || matches!(c, '+' | '#');
    text.to_lowercase().chars().filter(kept).collect()
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

pub fn match_problems(state: &State, contest: &ContestId, theirs: &mut TheirContest) {
    let ours = state
        .contests
        .get(contest)
        .into_iter()
        .flat_map(|it| &it.problems);
    let ours = Vec::from_iter(ours.filter_map(|it| {
        let name = plain(&state.versions.get(&it.version)?.content.name);
        Some((&it.id, plain(it.id.as_str()), name))
    }));
    let ids = HashSet::<String>::from_iter(theirs.problems.keys().cloned());
    let mut claims = HashMap::<_, usize>::new();
    for (id, problem) in &mut theirs.problems {
        // PC² puts the label before the name.
        let name = problem.name.strip_prefix(&format!("{}: ", problem.label));
        let (plain_id, name) = (plain(id), plain(name.unwrap_or(&problem.name)));
        let free = || ours.iter().filter(|it| !ids.contains(it.0.as_str()));
        let found = (ours.iter().find(|it| it.0.as_str() == id))
            .or_else(|| only(free().filter(|it| it.1 == plain_id && !plain_id.is_empty())))
            .or_else(|| only(free().filter(|it| it.2 == name && !name.is_empty())));
        problem.matched = found.map(|it| it.0.clone());
        *claims.entry(problem.matched.clone()).or_default() += 1;
    }
    for problem in theirs.problems.values_mut() {
        if claims.get(&problem.matched) > Some(&1) {
            problem.matched = None;
        }
    }
}

/// `ours` has each language's id and name.
pub fn match_languages(ours: &[(String, String)], theirs: &mut TheirContest) {
    let called = |text: &str| {
        let text = plain(text);
        let other = OTHER_NAMES.iter().find(|it| it.1.contains(&text.as_str()));
        let is_meant = |(id, name): &&(String, String)| {
            *id == text || plain(name) == text || other.is_some_and(|it| it.0 == id)
        };
        only(ours.iter().filter(is_meant)).map(|it| it.0.clone())
    };
    for (id, language) in &mut theirs.languages {
        let is_ours = id == OUTPUT_LANGUAGE || ours.iter().any(|it| it.0 == *id);
        language.matched = (is_ours.then(|| id.clone()))
            .or_else(|| called(id))
            .or_else(|| called(&language.name));
    }
}

/// Gives each listed team that has none a team here: the one with its name, or else a new one.
/// Returns the new teams, whose accounts have no password yet.
pub fn match_teams(
    state: &State,
    contest: &ContestId,
    listed: &[ListedTeam],
    theirs: &mut TheirContest,
) -> Result<Vec<RosterMember>, Refusal> {
    theirs
        .teams
        .retain(|_, it| state.teams.contains_key(&it.ours));
    let mut taken = HashSet::<TeamId>::from_iter(theirs.teams.values().map(|it| it.ours.clone()));
    let mut by_name = HashMap::<&str, Vec<&TeamId>>::new();
    for team in state
        .participations(contest)
        .filter_map(|it| state.teams.get(&it.team))
    {
        by_name.entry(&team.name).or_default().push(&team.id);
    }
    let mut bearers = HashMap::<&str, usize>::new();
    for name in listed
        .iter()
        .flat_map(|it| HashSet::<&String>::from_iter(&it.names))
    {
        *bearers.entry(name).or_default() += 1;
    }
    let (mut added, mut usernames) = (Vec::new(), HashSet::new());
    for team in listed
        .iter()
        .filter(|it| !theirs.teams.contains_key(&it.id))
        .collect::<Vec<_>>()
    {
        let namesakes = |name: &String| by_name.get(name.as_str()).into_iter().flatten().copied();
        let same = team
            .names
            .iter()
            .flat_map(namesakes)
            .find(|it| it.as_str() == team.id);
        let mut unique = team
            .names
            .iter()
            .filter(|it| bearers.get(it.as_str()) == Some(&1));
        let found = same.or_else(|| unique.find_map(|it| only(namesakes(it))));
        let ours = match found.filter(|it| !taken.contains(*it)) {
            Some(ours) => ours.clone(),
            None => {
                let is_taken = |it: &TeamId| taken.contains(it) || state.is_team_id_used(it);
                let id = match team.id.parse().ok().filter(|it| !is_taken(it)) {
                    Some(id) => id,
                    None => unused_id(&format!("shadow {}", team.id), is_taken)?,
                };
                let username: TeamId = unused_id(&format!("shadow {id}"), |it: &TeamId| {
                    usernames.contains(it) || state.account(it.as_str()).is_some()
                })?;
                added.push(member(&id, team, &username));
                usernames.insert(username);
                id
            }
        };
        taken.insert(ours.clone());
        let is_ranked = team.is_ranked;
        theirs
            .teams
            .insert(team.id.clone(), TheirTeam { ours, is_ranked });
    }
    Ok(added)
}

fn member(id: &TeamId, team: &ListedTeam, username: &TeamId) -> RosterMember {
    RosterMember {
        team: Some(Team {
            ranking: match team.is_ranked {
                true => Ranking::Ranked,
                false => Ranking::Secret,
            },
            ..Team::new(id.clone(), team.names.first().unwrap_or(&team.id))
        }),
        account: Account {
            username: username.to_string(),
            role: Role::Team,
            team: Some(id.clone()),
            password_hash: String::new(),
            seat_address: None,
        },
    }
}
