//! Times as the Contest API writes them.

use jiff::Timestamp;
use podium_rules::Moment;

/// Reads a time with a zone. The error is a sentence for the user.
pub fn parse_time(text: &str) -> Result<Moment, String> {
    let time = text.trim().parse::<Timestamp>();
    time.map(|it| Moment(it.as_millisecond())).map_err(|_| {
        format!("\"{text:.60}\" is not a time with a zone, such as 2030-01-31T09:00:00Z.")
    })
}
