//! The groups and organizations to which the ICPC's team files refer by id.

use std::collections::{BTreeSet, HashMap};

use podium_contest::Team;
use podium_rules::board::Ranking;

use super::row::RosterRow;

#[derive(Debug, Default)]
pub struct Directory {
    pub groups: HashMap<String, Group>,
    pub organizations: HashMap<String, Organization>,
}

#[derive(Debug)]
pub struct Group {
    pub name: String,
    pub is_hidden: bool,
}

#[derive(Debug)]
pub struct Organization {
    pub name: String,
    pub country: Option<String>,
}

impl Directory {
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty() && self.organizations.is_empty()
    }

    /// Replaces the ids that it knows with their names.
    pub fn resolve(&self, row: &mut RosterRow) {
        for id in &mut row.groups {
            let Some(group) = self.groups.get(id) else {
                continue;
            };
            id.clone_from(&group.name);
            if group.is_hidden {
                row.ranking = Some(Ranking::Secret);
            }
        }
        let organization = row.organization.as_ref();
        if let Some(found) = organization.and_then(|id| self.organizations.get(id)) {
            row.organization = Some(found.name.clone());
            row.country = row.country.take().or(found.country.clone());
        }
    }

    /// Names the ids in `rows` that it does not know.
    pub fn warnings(&self, rows: &[RosterRow]) -> Vec<String> {
        let rows = || rows.iter().filter(|it| it.has_references);
        let groups = rows().flat_map(|it| &it.groups);
        let groups = groups.filter(|it| !self.groups.contains_key(*it));
        let organizations = rows().flat_map(|it| &it.organization);
        let organizations = organizations.filter(|it| !self.organizations.contains_key(*it));
        let unknown = [
            ("groups", BTreeSet::from_iter(groups)),
            ("organizations", BTreeSet::from_iter(organizations)),
        ];
        let unknown = unknown.into_iter().filter(|(_, ids)| !ids.is_empty());
        Vec::from_iter(unknown.map(|(kind, ids)| {
            let ids = Vec::from_iter(ids.into_iter().map(String::as_str)).join(", ");
            format!(
                "These {kind} are shown by their ids: {ids:.200}. Import {kind}.json to name them."
            )
        }))
    }

    /// The row that gives names to a team which was imported with ids, if it has any.
    pub fn update_of(&self, team: &Team) -> Option<RosterRow> {
        let old = RosterRow {
            id: Some(team.id.clone()),
            groups: team.groups.clone(),
            organization: team.organization.clone(),
            country: team.country.clone(),
            ranking: Some(team.ranking),
            ..RosterRow::default()
        };
        let mut new = old.clone();
        self.resolve(&mut new);
        (new != old).then_some(new)
    }
}
