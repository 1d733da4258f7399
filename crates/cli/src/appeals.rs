//! `podium appeals`.

use anyhow::ensure;
use podium_contest::{Action, NewAnswer, Viewer};
use podium_results::assessment::Assessments;
use podium_store::Store;

use crate::event::{AUTHOR, Target, reading_event, with_event};
use crate::marks::{NamedSubmission, subject_fields};
use crate::{say, say_json, say_row};

/// List, record or answer appeals. `podium contests set DIR takes_appeals=yes` opens them
#[derive(clap::Subcommand)]
pub enum Command {
    /// List a contest's appeals, the unanswered ones first
    List {
        #[command(flatten)]
        target: Target,
        /// Print them as JSON
        #[arg(long)]
        json: bool,
    },
    /// Record an appeal that a team made in person or on paper
    Add {
        #[command(flatten)]
        submission: NamedSubmission,
        /// What the team holds to be wrong
        text: String,
    },
    /// Uphold a submission's appeal. That changes no score: mark or rejudge it first
    Uphold(Answer),
    /// Reject a submission's appeal
    Reject(Answer),
}

#[derive(clap::Args)]
pub struct Answer {
    #[command(flatten)]
    submission: NamedSubmission,
    /// The jury's answer, which the team reads
    text: String,
}

pub async fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::List { target, json } => {
            reading_event(&target.folder, async |store| list(store, &target, json)).await
        }
        Command::Add {
            submission: named,
            text,
        } => {
            let adding = async |store: &Store| {
                let submission = named.find(store)?;
                let action = Action::Appeal(submission.id.clone(), text);
                store.write(AUTHOR, |it| it.perform(action)).await?;
                say(format!(
                    "Recorded the appeal against submission {}.",
                    submission.number
                ));
                Ok(())
            };
            with_event(&named.target.folder, adding).await
        }
        Command::Uphold(it) => answer(it, true).await,
        Command::Reject(it) => answer(it, false).await,
    }
}

async fn answer(
    Answer {
        submission: named,
        text,
    }: Answer,
    is_upheld: bool,
) -> anyhow::Result<()> {
    let answering = async |store: &Store| {
        let submission = named.find(store)?;
        let (id, number) = (submission.id.clone(), submission.number);
        ensure!(
            submission.open_appeal().is_some(),
            "Submission {number} has no unanswered appeal. `podium appeals list` shows those that have."
        );
        let action = Action::AnswerAppeal(
            id.clone(),
            submission.appeals.len(),
            NewAnswer { is_upheld, text },
        );
        store.write(AUTHOR, |it| it.perform(action)).await?;
        let state = store.read();
        let answered = state.submission(&id)?.appeals.last();
        if let Some((before, after)) =
            answered.and_then(|it| Some((it.score, it.answer.as_ref()?.score)))
        {
            say(format!(
                "Answered the appeal against submission {number}. The problem's score was {before}, and is {after}."
            ));
        }
        Ok(())
    };
    with_event(&named.target.folder, answering).await
}

fn list(store: &Store, target: &Target, json: bool) -> anyhow::Result<()> {
    let contest = target.contest(store)?;
    let appeals = Assessments::new(&store.read(), &contest, Viewer::Judge)?.appeals(store.now());
    if json {
        return say_json(&appeals);
    }
    say_row(["Submission", "Team", "Problem", "State", "Appeal", "Answer"]);
    for appeal in &appeals {
        let (state, answer) = match &appeal.answer {
            None => ("open", ""),
            Some(it) if it.is_upheld => ("upheld", it.text.as_str()),
            Some(it) => ("rejected", it.text.as_str()),
        };
        let subject = subject_fields(&appeal.about);
        say_row(
            subject
                .iter()
                .map(String::as_str)
                .chain([state, &appeal.text, answer]),
        );
    }
    Ok(())
}
