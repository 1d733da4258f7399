//! Released paths of items that belong to `podium_setup` and `podium_results`.
//!
//! The released functions fail with an `ApiError` where the new ones fail with a `Refusal`, so
//! their types are wrappers, not aliases.
#![allow(deprecated)]

#[deprecated(note = "use podium_setup::Config")]
pub type Config = podium_setup::Config;
#[deprecated(note = "use podium_results::Replay")]
pub type Replay = podium_results::Replay;
#[deprecated(note = "use podium_results::exports::TsvStyle")]
pub type TsvStyle = podium_results::exports::TsvStyle;

#[deprecated(note = "use podium_setup")]
pub mod setup {
    use std::path::PathBuf;

    use podium_contest::Role;
    use podium_rules::ContestId;
    use podium_runner::{Slot, Watch};
    pub use podium_setup::event::{NewEvent, open_event};
    pub use podium_setup::ids::unused_id;
    pub use podium_setup::problems::{ImportSummary, packages_in};
    use podium_store::Store;

    pub use crate::http::error::ApiError;

    pub struct Import {
        pub contest: ContestId,
        pub packages: Vec<PathBuf>,
        pub by: String,
        pub is_admin: bool,
        pub links: bool,
    }

    impl Import {
        pub async fn run(
            self,
            store: &Store,
            slots: Vec<Slot>,
            watch: Watch,
        ) -> Result<Vec<ImportSummary>, ApiError> {
            let import = podium_setup::problems::Import {
                contest: self.contest,
                packages: self.packages,
                by: self.by,
                is_admin: self.is_admin,
                links: self.links,
                discards_edits: false,
            };
            Ok(import.run(store, slots, watch).await?)
        }
    }

    pub async fn put_account(
        store: &Store,
        by: &str,
        username: &str,
        role: Role,
        password: &str,
        replaces: bool,
    ) -> Result<(), ApiError> {
        Ok(
            podium_setup::accounts::put_account(store, by, username, role, password, replaces)
                .await?,
        )
    }
}

#[deprecated(note = "use podium_setup::roster")]
pub mod roster {
    use std::path::Path;

    use podium_contest::{Refusal, State};
    use podium_rules::{ContestId, TeamId};
    use podium_setup::roster as new;
    pub use podium_setup::roster::{MAX_SIZE, PlannedAccount};
    use podium_store::Store;

    use crate::http::error::ApiError;

    #[derive(Debug)]
    pub struct Roster(new::Roster);

    impl Roster {
        pub fn open(path: &Path) -> Result<Self, Refusal> {
            new::Roster::open(path).map(Self)
        }

        pub fn read(name: &str, bytes: &[u8]) -> Result<Self, Refusal> {
            new::Roster::read(name, bytes).map(Self)
        }

        pub fn numbered(count: usize) -> Result<Self, Refusal> {
            new::Roster::numbered(count).map(Self)
        }

        pub fn plan(self, state: &State, contest: &ContestId) -> Result<Plan, Refusal> {
            self.0.plan(state, contest).map(Plan::of)
        }
    }

    #[derive(Debug, serde::Serialize, utoipa::ToSchema)]
    #[schema(as = RosterPlan)]
    pub struct Plan {
        pub accounts: Vec<PlannedAccount>,
        pub warnings: Vec<String>,
    }

    impl Plan {
        fn of(new::Plan { accounts, warnings }: new::Plan) -> Self {
            Self { accounts, warnings }
        }

        pub fn new_passwords(
            state: &State,
            contest: &ContestId,
            teams: &[TeamId],
            password: Option<String>,
        ) -> Result<Self, Refusal> {
            new::Plan::new_passwords(state, contest, teams, password).map(Self::of)
        }

        pub async fn carry_out(
            self,
            store: &Store,
            by: &str,
            contest: &ContestId,
        ) -> Result<Self, ApiError> {
            let Self { accounts, warnings } = self;
            let plan = new::Plan { accounts, warnings };
            Ok(Self::of(plan.carry_out(store, by, contest).await?))
        }
    }
}
