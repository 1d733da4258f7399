//! What teams ask to have printed.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::Action;
use podium_rules::ContestId;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::{Contestant, SignedIn, Staff};
use super::handling::Handling;
use crate::app::App;
use crate::http::error::{DONE, Done, Reply};
use crate::services::printing;
use crate::view::{PrintoutDetail, PrintoutView};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list, request))
        .routes(routes!(show, handle))
        .routes(routes!(print))
        .routes(routes!(note_printed))
}

#[derive(Deserialize, ToSchema)]
struct PrintRequest {
    name: String,
    /// At most 64000 characters and 1500 lines.
    text: String,
}

/// Oldest first. A team gets only its own printouts.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/printouts", responses((status = 200, body = Vec<PrintoutView>)))]
async fn list(
    SignedIn(_, caller): SignedIn,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<Vec<PrintoutView>> {
    Ok(Json(PrintoutView::list(&app.store.read(), &id, &caller)?))
}

#[utoipa::path(post, path = "/api/v1/contests/{contest}/printouts", request_body = PrintRequest, responses((status = 200, body = PrintoutView)))]
async fn request(
    Contestant(team): Contestant,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(request): Json<PrintRequest>,
) -> Reply<PrintoutView> {
    Ok(Json(
        printing::request(&app.store, id, team, request.name, request.text).await?,
    ))
}

#[utoipa::path(get, path = "/api/v1/printouts/{number}", responses((status = 200, body = PrintoutDetail)))]
async fn show(_: Staff, State(app): State<App>, Path(number): Path<u64>) -> Reply<PrintoutDetail> {
    let can_print = !app.settings.current().print_command.is_empty();
    Ok(Json(PrintoutDetail::new(&app.store, number, can_print)?))
}

#[utoipa::path(put, path = "/api/v1/printouts/{number}", request_body = Handling, responses((status = 204)))]
async fn handle(
    Staff(staff): Staff,
    State(app): State<App>,
    Path(number): Path<u64>,
    Json(handling): Json<Handling>,
) -> Done {
    let by = staff.name.clone();
    let saving = app.store.write(&staff.name, move |it| {
        if let Some(old) = it.state.printouts.get(&number) {
            handling.check(&by, old.handler.as_deref(), old.is_done)?;
        }
        it.handle_printout(number, handling.is_claimed, handling.is_done)
    });
    saving.await?;
    DONE
}

/// Sends the printout to the standard input of the host's print command.
#[utoipa::path(post, path = "/api/v1/printouts/{number}/print", responses((status = 204)))]
async fn print(staff: Staff, State(app): State<App>, Path(number): Path<u64>) -> Done {
    printing::print(&app.store, &app.settings.current().print_command, number).await?;
    note_printed(staff, State(app), Path(number)).await
}

/// Records that the printout was printed in another way, such as from a browser.
#[utoipa::path(post, path = "/api/v1/printouts/{number}/printed", responses((status = 204)))]
async fn note_printed(
    Staff(staff): Staff,
    State(app): State<App>,
    Path(number): Path<u64>,
) -> Done {
    let action = Action::NotePrinted(number);
    app.store
        .write(&staff.name, |it| it.perform(action))
        .await?;
    DONE
}
