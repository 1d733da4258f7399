//! Who is signed in, and to which event.

use podium_contest::{Account, Role, State, Team};
use podium_rules::Moment;
use serde::Serialize;
use utoipa::ToSchema;

use crate::auth::Caller;

#[derive(Serialize, ToSchema)]
pub struct SessionView {
    /// The event's name.
    event: String,
    event_id: String,
    now: Moment,
    user: Option<UserView>,
    /// The name of the team that can sign in from this computer with no password.
    seat_team: Option<String>,
}

#[derive(Serialize, ToSchema)]
struct UserView {
    username: String,
    role: Role,
    team: Option<Team>,
    /// The user may name files and folders of the host.
    is_at_host: bool,
    /// The user is the desktop's own window.
    is_window: bool,
}

impl SessionView {
    /// `seat` is the account that can sign in from the caller's address with no password.
    pub fn new(state: &State, caller: Caller, seat: Option<&Account>, now: Moment) -> Self {
        Self {
            event: state.event.name.clone(),
            event_id: state.event.id.clone(),
            now,
            seat_team: seat.and_then(|it| Some(state.teams.get(it.team.as_ref()?)?.name.clone())),
            user: caller.user.map(|user| UserView {
                team: user
                    .team
                    .as_ref()
                    .and_then(|id| Some(Team::clone(state.teams.get(id)?))),
                is_at_host: user.check_is_at_host(caller.peer).is_ok(),
                is_window: user.is_window(),
                role: user.role,
                username: user.name,
            }),
        }
    }
}
