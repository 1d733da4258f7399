//! Decides whose each folder is, and joins a source's folders with those collected before.

use std::collections::{HashMap, HashSet};

use podium_contest::{CollectedFolder, Owner, Team};
use podium_rules::TeamId;

use super::names::key;
use super::roster::{RosterNames, origins};
use crate::roster::name_key;

/// A folder of the source. Its owner is set, unless it `is_new`: a team is then to be added for it.
pub(super) struct Incoming {
    pub folder: CollectedFolder,
    /// The folders around it that tell classes apart, outermost first.
    pub classes: Vec<String>,
    pub is_new: bool,
    is_by_name: bool,
}

impl Incoming {
    pub fn new(folder: CollectedFolder, classes: Vec<String>) -> Self {
        Self {
            folder,
            classes,
            is_new: false,
            is_by_name: false,
        }
    }

    fn is_in_class_of(&self, team: &Team) -> bool {
        origins(team).any(|it| self.classes.iter().any(|class| key(class) == it))
    }
}

/// What tells a folder from all others of its round.
pub(super) fn identity(folder: &CollectedFolder) -> (Option<String>, String) {
    (folder.class.as_deref().map(key), name_key(&folder.name))
}

/// Sets the owners of `incoming`, and returns the `earlier` folders that they do not replace.
pub(super) fn settle(
    incoming: &mut [Incoming],
    earlier: &[CollectedFolder],
    roster: &RosterNames<'_>,
) -> Vec<CollectedFolder> {
    let again = sources_collected_again(incoming, earlier);
    let is_again = |it: &CollectedFolder| again.contains(&it.source);
    let mut twins: HashMap<_, Vec<&CollectedFolder>> = HashMap::new();
    let mut by_team: HashMap<&TeamId, Vec<&CollectedFolder>> = HashMap::new();
    for old in earlier {
        if is_again(old) {
            twins.entry(identity(old)).or_default().push(old);
        }
        if let Some(team) = old.team() {
            by_team.entry(team).or_default().push(old);
        }
    }
    for new in incoming.iter_mut() {
        let twins = twins.get(&identity(&new.folder)).into_iter().flatten();
        let is_same =
            |it: &CollectedFolder| (it.source == new.folder.source, it.path == new.folder.path);
        let twin = twins.max_by_key(|it| is_same(it));
        match twin.map(|it| &it.owner) {
            Some(owner @ (Owner::Team(_) | Owner::Nobody)) => new.folder.owner = owner.clone(),
            _ => find_owner(new, roster, &by_team, &is_again),
        }
        let of_team = || by_team.get(new.folder.team()?)?.first();
        if let Some(old) = twin.or_else(of_team) {
            new.folder.assigned = old.assigned.clone();
        }
    }
    part_namesakes(incoming, roster);
    let teams: HashSet<&TeamId> = incoming.iter().filter_map(|it| it.folder.team()).collect();
    let identities: HashSet<_> = incoming.iter().map(|it| identity(&it.folder)).collect();
    let kept = earlier.iter().filter(|old| match old.team() {
        _ if is_again(old) && identities.contains(&identity(old)) => false,
        Some(team) => !teams.contains(team),
        None => !is_again(old),
    });
    let kept = kept.map(|it| CollectedFolder {
        is_kept: true,
        ..it.clone()
    });
    kept.collect()
}

/// The earlier sources of which this is a newer state: they have its name, or mostly its pupils.
/// Any other is another class or room.
fn sources_collected_again(incoming: &[Incoming], earlier: &[CollectedFolder]) -> HashSet<String> {
    let names: HashSet<String> = incoming
        .iter()
        .map(|it| name_key(&it.folder.name))
        .collect();
    let mut counts: HashMap<&String, (usize, usize)> = HashMap::new();
    for old in earlier {
        let (shared, all) = counts.entry(&old.source).or_default();
        *shared += usize::from(names.contains(&name_key(&old.name)));
        *all += 1;
    }
    let again = counts
        .into_iter()
        .filter(|(_, (shared, all))| 2 * shared > names.len().min(*all));
    let own = incoming.first().map(|it| &it.folder.source);
    again.map(|it| it.0).chain(own).cloned().collect()
}

fn find_owner(
    new: &mut Incoming,
    roster: &RosterNames<'_>,
    earlier: &HashMap<&TeamId, Vec<&CollectedFolder>>,
    is_again: &impl Fn(&CollectedFolder) -> bool,
) {
    let (mut teams, is_by_id) = roster.candidates(&new.folder.name);
    let earlier_of = |team: &Team| earlier.get(&team.id).into_iter().flatten();
    let class = new.folder.class.as_deref().map(key);
    if teams.iter().any(|it| new.is_in_class_of(it)) {
        teams.retain(|it| new.is_in_class_of(it));
    } else if !is_by_id && let Some(class) = &new.folder.class {
        // A pupil who is known to be in another class is a namesake.
        teams.retain(|team| {
            let was_in_own =
                |it: &&CollectedFolder| origins(team).any(|own| Some(own) == identity(it).0);
            let is_elsewhere = roster.has_group(class) && !team.groups.is_empty();
            !is_elsewhere && !earlier_of(team).any(was_in_own)
        });
    }
    let has_other_work = |team: &Team| {
        let is_other_class = |it: &CollectedFolder| {
            identity(it)
                .0
                .zip(class.clone())
                .is_some_and(|(one, other)| one != other)
        };
        earlier_of(team).any(|it| !is_again(it) || is_other_class(it))
    };
    (new.is_new, new.is_by_name) = (teams.is_empty(), !is_by_id);
    new.folder.owner = match teams[..] {
        [team] if is_by_id || new.is_in_class_of(team) || !has_other_work(team) => {
            Owner::Team(team.id.clone())
        }
        _ => Owner::Undecided(teams.iter().map(|it| it.id.clone()).collect()),
    };
}

/// Several folders that fit one team by name need not all be that team's. One stays so only if the
/// roster's class, or the exact name, sets it apart from the others.
fn part_namesakes(incoming: &mut [Incoming], roster: &RosterNames<'_>) {
    let mut identities: HashMap<TeamId, HashSet<_>> = HashMap::new();
    for new in incoming.iter() {
        if let Some(team) = new.folder.team() {
            let of_team = identities.entry(team.clone()).or_default();
            of_team.insert(identity(&new.folder));
        }
    }
    for new in incoming.iter_mut().filter(|it| it.is_by_name) {
        let (own, teams) = (identity(&new.folder), roster.candidates(&new.folder.name).0);
        let Some(team) = teams.iter().find(|it| Some(&it.id) == new.folder.team()) else {
            continue;
        };
        let mut others = identities[&team.id].iter().filter(|it| **it != own);
        let is_apart = others.all(|other| match other.0 == own.0 {
            true => key(&new.folder.name) == key(&team.name),
            false => new.is_in_class_of(team),
        });
        if !is_apart {
            new.folder.owner = Owner::Undecided(vec![team.id.clone()]);
        }
    }
}
