//! The WebSocket route.

use std::sync::Arc;
use std::time::Duration;

use axum::Extension;
use axum::extract::ws::{Message, WebSocket};
use axum::extract::{State, WebSocketUpgrade};
use axum::response::Response;
use futures_util::SinkExt;
use podium_contest::Refusal;

use crate::app::App;
use crate::auth::Caller;
use crate::http::listener::ConnectionPermit;
use crate::live::{ClientMessage, Outbox, ServerMessage, SocketId};

const HEARTBEAT: Duration = Duration::from_secs(20);
const MAX_MESSAGE_BYTES: usize = 2048;
/// A socket keeps its buffer at the largest size that a burst of messages has given it.
const WRITE_BUFFER_BYTES: usize = 4096;
const MAX_MESSAGES_PER_HEARTBEAT: u32 = 200;

/// A WebSocket that carries `ServerMessage` and `ClientMessage` as JSON.
#[utoipa::path(get, path = "/api/v1/live", responses((status = 101)))]
pub async fn connect(
    caller: Caller,
    State(app): State<App>,
    Extension(permit): Extension<Arc<ConnectionPermit>>,
    upgrade: WebSocketUpgrade,
) -> Response {
    upgrade
        .read_buffer_size(512)
        .write_buffer_size(WRITE_BUFFER_BYTES)
        .max_message_size(MAX_MESSAGE_BYTES)
        .max_frame_size(MAX_MESSAGE_BYTES)
        .on_upgrade(async move |socket| {
            let (id, outbox) = app.hub.join(caller.clone());
            let exchanging = exchange_messages(&app, &caller, &id, socket, &outbox);
            app.background.run_until_stopped(exchanging).await;
            app.hub.leave(&id);
            drop(permit);
        })
}

async fn exchange_messages(
    app: &App,
    caller: &Caller,
    id: &SocketId,
    mut socket: WebSocket,
    outbox: &Outbox,
) -> Option<()> {
    let mut heartbeat = tokio::time::interval(HEARTBEAT);
    let mut received = 0;
    loop {
        tokio::select! {
            biased;
            _ = heartbeat.tick() => {
                received = 0;
                let clock = ServerMessage::Clock { now: app.store.now() };
                socket.feed(Message::Text(clock.text())).await.ok()?;
            }
            texts = outbox.take() => {
                for text in texts? {
                    socket.feed(Message::Text(text)).await.ok()?;
                }
            }
            incoming = socket.recv() => {
                received = Some(received + 1).filter(|&it| it <= MAX_MESSAGES_PER_HEARTBEAT)?;
                let Message::Text(text) = incoming?.ok()? else { continue };
                let refused = |refusal| vec![ServerMessage::Refused { refusal }];
                // An answer must not overtake the messages that came before its request.
                let earlier = outbox.take_now();
                let answers = handle(app, caller, id, &text).unwrap_or_else(refused);
                for text in earlier.into_iter().chain(answers.iter().map(ServerMessage::text)) {
                    socket.feed(Message::Text(text)).await.ok()?;
                }
            }
        }
        socket.flush().await.ok()?;
    }
}

fn handle(
    app: &App,
    caller: &Caller,
    id: &SocketId,
    text: &str,
) -> Result<Vec<ServerMessage>, Refusal> {
    match serde_json::from_str(text).map_err(Refusal::invalid)? {
        ClientMessage::WatchBoards { boards } => app.boards.watch(id, caller.viewer(), boards),
        ClientMessage::WatchGrader { is_on } => {
            if !caller.is_judge() {
                return Err(caller.refusal("The grader is shown to judges."));
            }
            app.hub
                .edit(id, |subscriber| subscriber.watches_grader = is_on);
            let status = is_on.then(|| app.grader.status().into());
            Ok(status
                .map(|status| ServerMessage::Grader { status })
                .into_iter()
                .collect())
        }
    }
}
