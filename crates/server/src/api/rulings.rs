//! What a judge can do to one submission.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::{Action, Override};
use podium_rules::board::Subtask;
use podium_rules::{Score, SubmissionId, Verdict};
use podium_store::Refusal;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use crate::app::App;
use crate::auth::Judge;
use crate::error::{DONE, Done};

pub fn routes() -> Routes {
    Routes::new().routes(routes!(rule))
}

#[derive(Deserialize, ToSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
enum Ruling {
    /// Unless it is given, the score is full for AC, stays for PA, and is nothing otherwise.
    Override {
        verdict: Verdict,
        score: Option<Score>,
        /// New points for these subtasks. The others keep theirs, and the score is the sum.
        #[serde(default)]
        subtasks: Vec<Subtask>,
        reason: String,
    },
    Ignore {
        reason: String,
    },
    /// Undoes `ignore`.
    Count,
    /// Lets a late or practice submission count, or takes that back.
    Admit {
        is_admitted: bool,
    },
    /// Shows other judges that the caller is looking at it, or no longer.
    Claim {
        is_claimed: bool,
    },
    /// Ends its job.
    Cancel,
    /// Queues one that was cancelled, or has JE or VE.
    Enqueue,
    MoveToFront,
}

#[utoipa::path(post, path = "/api/v1/submissions/{submission}/rulings", request_body = Ruling, responses((status = 204)))]
async fn rule(
    Judge(judge): Judge,
    State(app): State<App>,
    Path(id): Path<SubmissionId>,
    Json(ruling): Json<Ruling>,
) -> Done {
    let grader = app.grader.clone();
    let ruling = app.store.write(&judge.name, move |it| match ruling {
        Ruling::Override {
            verdict,
            score,
            subtasks,
            reason,
        } => it.perform(Action::Override(
            id,
            Override {
                verdict,
                score,
                subtasks,
                reason,
            },
        )),
        Ruling::Ignore { reason } => it.ignore(&id, Some(reason)),
        Ruling::Count => it.ignore(&id, None),
        Ruling::Admit { is_admitted } => it.admit(&id, is_admitted),
        Ruling::Claim { is_claimed } => it.handle_submission(&id, is_claimed),
        Ruling::Cancel => it.cancel_job(&id),
        Ruling::Enqueue => it.enqueue(&id),
        Ruling::MoveToFront => {
            let number = it.state.submission(&id)?.number;
            if !it.state.jobs.contains_key(&number) {
                return Err(Refusal::conflict("This submission is not waiting."));
            }
            grader.move_to_front(number);
            it.audit("job.front", format!("Submission {number}"));
            Ok(())
        }
    });
    ruling.await?;
    DONE
}
