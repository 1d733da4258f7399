//! What teams ask to have printed.

use std::process::Stdio;
use std::time::Duration;

use axum::Json;
use axum::extract::{Path, State};
use podium_rules::{ContestId, Moment, TeamId};
use podium_runner::SourceFile;
use podium_store::{Printout, Refusal, check_text};
use serde::{Deserialize, Serialize};
use tokio::io::AsyncWriteExt;
use tokio::process::Command;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::{Handling, Routes};
use crate::app::App;
use crate::auth::{Contestant, Member, Staff};
use crate::error::{ApiError, DONE, Done, Reply, blocking};

const MAX_CHARS: usize = 64_000;
const MAX_LINES: usize = 1500;
const PRINTING_TIME: Duration = Duration::from_secs(30);

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list, request))
        .routes(routes!(show, handle))
        .routes(routes!(print))
}

#[derive(Deserialize, ToSchema)]
struct PrintRequest {
    name: String,
    /// At most 64000 characters and 1500 lines.
    text: String,
}

#[derive(Serialize, ToSchema)]
struct PrintoutView {
    number: u64,
    team: TeamId,
    team_name: String,
    location: Option<String>,
    name: String,
    at: Moment,
    handler: Option<String>,
    is_done: bool,
}

#[derive(Serialize, ToSchema)]
struct PrintoutDetail {
    printout: PrintoutView,
    text: String,
    /// The host has a print command.
    can_print: bool,
}

impl PrintoutView {
    fn new(state: &podium_store::State, printout: &Printout) -> Self {
        let team = state.teams.get(&printout.team);
        Self {
            number: printout.number,
            team: printout.team.clone(),
            team_name: team.map(|it| it.name.clone()).unwrap_or_default(),
            location: team.and_then(|it| it.location.clone()),
            name: printout.name.clone(),
            at: printout.at,
            handler: printout.handler.clone(),
            is_done: printout.is_done,
        }
    }
}

/// Oldest first. A team gets its own.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/printouts", responses((status = 200, body = Vec<PrintoutView>)))]
async fn list(
    Member(_, caller): Member,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<Vec<PrintoutView>> {
    let state = app.store.read();
    caller.viewer().check_takes_part(&state, &id)?;
    let own = (state.printouts.values())
        .filter(|it| it.contest == id && caller.team().is_none_or(|team| *team == it.team));
    let views = own.map(|printout| PrintoutView {
        handler: printout.handler.clone().filter(|_| caller.team().is_none()),
        ..PrintoutView::new(&state, printout)
    });
    Ok(Json(views.collect()))
}

#[utoipa::path(post, path = "/api/v1/contests/{contest}/printouts", request_body = PrintRequest, responses((status = 200, body = PrintoutView)))]
async fn request(
    Contestant(team): Contestant,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(request): Json<PrintRequest>,
) -> Reply<PrintoutView> {
    app.store
        .read()
        .check_printout(&id, &team, &request.name, app.store.now())?;
    check_text("A printout", &request.text, MAX_CHARS)?;
    if request.text.lines().count() > MAX_LINES {
        return Err(Refusal::invalid("A printout can have at most 1500 lines.").into());
    }
    let (shelver, file) = (app.clone(), SourceFile::new(&request.name, request.text));
    let text = podium_problem_core::BlobId::of(&file.content);
    blocking(move || shelver.shelve(&[file])).await?;
    let printout = app
        .store
        .write("", move |it| it.add_printout(id, team, request.name, text))
        .await?;
    Ok(Json(PrintoutView::new(&app.store.read(), &printout)))
}

fn detail(app: &App, number: u64) -> Result<PrintoutDetail, ApiError> {
    let state = app.store.read();
    let printout = state
        .printouts
        .get(&number)
        .ok_or_else(|| Refusal::not_found("printout", number))?;
    Ok(PrintoutDetail {
        printout: PrintoutView::new(&state, printout),
        text: String::from_utf8_lossy(&app.store.blobs().read(printout.text)?).into_owned(),
        can_print: !app.config().print_command.is_empty(),
    })
}

#[utoipa::path(get, path = "/api/v1/printouts/{number}", responses((status = 200, body = PrintoutDetail)))]
async fn show(_: Staff, State(app): State<App>, Path(number): Path<u64>) -> Reply<PrintoutDetail> {
    Ok(Json(detail(&app, number)?))
}

#[utoipa::path(put, path = "/api/v1/printouts/{number}", request_body = Handling, responses((status = 204)))]
async fn handle(
    Staff(staff): Staff,
    State(app): State<App>,
    Path(number): Path<u64>,
    Json(handling): Json<Handling>,
) -> Done {
    let Handling {
        is_claimed,
        is_done,
    } = handling;
    app.store
        .write(&staff.name, move |it| {
            it.handle_printout(number, is_claimed, is_done)
        })
        .await?;
    DONE
}

/// Sends it to the host's print command. Nothing of the team's becomes an argument.
#[utoipa::path(post, path = "/api/v1/printouts/{number}/print", responses((status = 204)))]
async fn print(_: Staff, State(app): State<App>, Path(number): Path<u64>) -> Done {
    let (page, config) = (page(&detail(&app, number)?), app.config());
    let missing = || Refusal::conflict("The host has no print command. Print it from the browser.");
    let (program, arguments) = config.print_command.split_first().ok_or_else(missing)?;
    let printing = async {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::piped());
        let mut child = command.kill_on_drop(true).spawn()?;
        if let Some(mut input) = child.stdin.take() {
            // A command that gives up early says why through its exit.
            let _ = input.write_all(page.as_bytes()).await;
        }
        child.wait_with_output().await
    };
    let cause = match tokio::time::timeout(PRINTING_TIME, printing).await {
        Ok(Ok(output)) if output.status.success() => return DONE,
        Ok(Ok(output)) => format!(
            "{}. {:.300}",
            output.status,
            String::from_utf8_lossy(&output.stderr)
        ),
        Ok(Err(error)) => error.to_string(),
        Err(_) => "it took more than 30 s".to_owned(),
    };
    Err(Refusal::conflict(format!("{program} failed: {cause}")).into())
}

/// The header comes first and control characters are dropped, so that a printer takes the page
/// for plain text and never for PostScript or its own commands.
fn page(detail: &PrintoutDetail) -> String {
    let PrintoutView {
        team_name,
        location,
        name,
        ..
    } = &detail.printout;
    let seat = location.as_deref().unwrap_or("-");
    let header =
        format!("Team: {team_name}   Seat: {seat}   File: {name}").replace(char::is_control, " ");
    let text = detail
        .text
        .replace(|c: char| c.is_control() && c != '\n' && c != '\t', "");
    format!("{header}\n\n{text}")
}
