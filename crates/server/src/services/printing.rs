//! Takes teams' printouts, and sends them to the host's print command.

use std::process::Stdio;
use std::time::Duration;

use podium_contest::{Reason, Refusal, check_text};
use podium_problem_core::BlobId;
use podium_rules::{ContestId, TeamId};
use podium_runner::SourceFile;
use podium_store::{Store, blocking};
use tokio::io::AsyncWriteExt;
use tokio::process::Command;

use crate::services::sources;
use crate::view::{PrintoutDetail, PrintoutView};

const MAX_CHARS: usize = 64_000;
const MAX_LINES: usize = 1500;
const PRINT_TIMEOUT: Duration = Duration::from_secs(30);

pub async fn request(
    store: &Store,
    contest: ContestId,
    team: TeamId,
    name: String,
    text: String,
) -> Result<PrintoutView, Refusal> {
    store
        .read()
        .check_printout(&contest, &team, &name, store.now())?;
    check_text("A printout", &text, MAX_CHARS)?;
    if text.lines().count() > MAX_LINES {
        let refusal = Refusal::invalid("A printout can have at most 1500 lines.");
        return Err(refusal.because(Reason::TooManyLines { limit: MAX_LINES }));
    }
    let (blobs, file) = (store.blobs().clone(), SourceFile::new(&name, text));
    let text = BlobId::of(&file.content);
    blocking(move || sources::save(&blobs, &[file])).await?;
    let printout = store
        .write("", move |it| it.add_printout(contest, team, name, text))
        .await?;
    Ok(PrintoutView::new(&store.read(), &printout))
}

/// Writes the page to the command's standard input. The team's text is never passed as an argument.
pub async fn print(store: &Store, print_command: &[String], number: u64) -> Result<(), Refusal> {
    let page = page(&PrintoutDetail::new(store, number, true)?);
    let missing = || Refusal::conflict("The host has no print command. Print it from the browser.");
    let (program, arguments) = print_command.split_first().ok_or_else(missing)?;
    let printing = async {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::piped());
        let mut child = command.kill_on_drop(true).spawn()?;
        if let Some(mut input) = child.stdin.take() {
            // If the command exits before it has read everything, its status tells why.
            let _ = input.write_all(page.as_bytes()).await;
        }
        child.wait_with_output().await
    };
    let cause = match tokio::time::timeout(PRINT_TIMEOUT, printing).await {
        Ok(Ok(output)) if output.status.success() => return Ok(()),
        Ok(Ok(output)) => format!(
            "{}. {:.300}",
            output.status,
            String::from_utf8_lossy(&output.stderr)
        ),
        Ok(Err(error)) => error.to_string(),
        Err(_) => "it took more than 30 s".to_owned(),
    };
    Err(Refusal::conflict(format!("{program} failed: {cause}")))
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
