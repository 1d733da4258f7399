//! The jury's accounts.

use podium_contest::{Account, Refusal, Role, RosterMember};
use podium_store::{Store, blocking};

use crate::passwords;

/// Adds a jury account. With `replaces`, an existing account gets this role and password.
pub async fn put_account(
    store: &Store,
    by: &str,
    username: &str,
    role: Role,
    password: &str,
    replaces: bool,
) -> Result<(), Refusal> {
    let password = password.to_owned();
    let account = Account {
        username: username.to_owned(),
        role,
        team: None,
        password_hash: blocking(move || passwords::hash(&password)).await?,
        seat_address: None,
    };
    let putting = store.write(by, move |it| {
        if !replaces && it.state.account(&account.username).is_some() {
            return Err(Refusal::conflict(format!(
                "The username \"{}\" is taken. Choose another.",
                account.username
            )));
        }
        it.put_members(
            None,
            vec![RosterMember {
                team: None,
                account,
            }],
        )
    });
    Ok(putting.await?)
}
