//! What the exported pages share.

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// A page that may load nothing but pictures from beside it. `title` is text, and `body` is HTML.
pub fn page(title: &str, style: &str, body: &str) -> String {
    const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";
    let pictures = if body.contains("<img") {
        "; img-src 'self' file:"
    } else {
        ""
    };
    let title = escape(title);
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}{pictures}">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
{body}</body>
</html>
"#
    )
}
