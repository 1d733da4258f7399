//! A contest in another system's Contest API: its addresses.

use hyper::StatusCode;
use serde_json::Value;
use url::Url;

use super::client::{Client, FetchError, Reply};

const MAX_JSON_BYTES: usize = 64 << 20;
pub const MAX_ZIP_BYTES: usize = 80 << 20;

pub struct Api {
    client: Client,
    pub contest: Url,
}

fn below<'a>(url: &Url, segments: impl IntoIterator<Item = &'a str>) -> Url {
    let mut url = url.clone();
    if let Ok(mut path) = url.path_segments_mut() {
        path.pop_if_empty().extend(segments);
    }
    url
}

impl Api {
    pub fn new(client: Client, contest: Url) -> Self {
        Self { client, contest }
    }

    /// Finds the contest from the address of itself, of its feed, or of an API that has only one.
    pub async fn find(client: Client, mut given: Url) -> Result<Self, FetchError> {
        let path = given.path().trim_end_matches('/');
        let path = path.strip_suffix("/event-feed").unwrap_or(path).to_owned();
        given.set_path(&path);
        given.set_query(None);
        given.set_fragment(None);
        let mut api = Self::new(client, given.clone());
        let failure = match api.feed(None).await {
            Ok(_) => return Ok(api),
            Err(failure @ (FetchError::Unreachable(_) | FetchError::Untrusted(_))) => {
                return Err(failure);
            }
            Err(failure) => failure,
        };
        for segments in [&[][..], &["contests"], &["api", "contests"]] {
            let list = below(&given, segments.iter().copied());
            let Some(Value::Array(contests)) = api.json(&list).await else {
                continue;
            };
            let ids = Vec::from_iter(contests.iter().filter_map(|it| it["id"].as_str()));
            let [only] = ids[..] else {
                let urls = ids
                    .iter()
                    .take(10)
                    .map(|&id| below(&list, [id]).to_string());
                return Err(FetchError::Unfit(match ids.is_empty() {
                    true => "The other system shows this account no contest.".to_owned(),
                    false => format!(
                        "The other system has several contests. Give one of: {}",
                        Vec::from_iter(urls).join(", ")
                    ),
                }));
            };
            api.contest = below(&list, [only]);
            return api.feed(None).await.map(|_| api);
        }
        Err(match failure {
            FetchError::Status(StatusCode::NOT_FOUND) => FetchError::Unfit(format!(
                "There is no event feed at {given}. Give the address of a contest, which ends in /api/contests/ID."
            )),
            failure => failure,
        })
    }

    /// The feed from its start, or after a position that [`podium_results::Mirror`] gave.
    pub async fn feed(&self, after: Option<&(&str, String)>) -> Result<Reply, FetchError> {
        let mut url = below(&self.contest, ["event-feed"]);
        if let Some((parameter, value)) = after {
            url.query_pairs_mut().append_pair(parameter, value);
        }
        self.client.get(&url).await
    }

    pub async fn scoreboard(&self) -> Option<Value> {
        self.json(&below(&self.contest, ["scoreboard"])).await
    }

    async fn json(&self, url: &Url) -> Option<Value> {
        serde_json::from_slice(&self.client.download(url, MAX_JSON_BYTES).await.ok()?).ok()
    }

    /// Systems disagree on what a link is relative to, and behind a proxy they name the wrong host.
    /// So the usual address is tried where the link fails.
    pub async fn files(&self, id: &str, link: Option<&str>) -> Result<Vec<u8>, FetchError> {
        let usual = below(&self.contest, ["submissions", id, "files"]);
        let linked =
            link.and_then(|it| below(&self.contest, [""]).join("../..").ok()?.join(it).ok());
        let Some(linked) = linked.filter(|it| *it != usual) else {
            return self.client.download(&usual, MAX_ZIP_BYTES).await;
        };
        match self.client.download(&linked, MAX_ZIP_BYTES).await {
            Err(first @ (FetchError::Status(_) | FetchError::Unfit(_))) => {
                let second = self.client.download(&usual, MAX_ZIP_BYTES).await;
                second.map_err(|_| first)
            }
            result => result,
        }
    }
}
