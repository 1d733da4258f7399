//! How windows are drawn where WebKit's own choice gives a blank or a slow one.

use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

const NO_DMABUF: &str = "WEBKIT_DISABLE_DMABUF_RENDERER";
/// Debian's and Ubuntu's builds of WebKit have this.
const FORCE_DMABUF: &str = "WEBKIT_FORCE_DMABUF_RENDERER";
const NO_COMPOSITING: &str = "WEBKIT_DISABLE_COMPOSITING_MODE";
const FORCE_COMPOSITING: &str = "WEBKIT_FORCE_COMPOSITING_MODE";

#[derive(Clone, Copy, Debug)]
enum Graphics {
    /// The user has asked for plain drawing.
    Unwanted,
    /// With NVIDIA's own driver, the DMA-BUF renderer often draws nothing.
    Nvidia,
    Other,
    /// WebKit would emulate a graphics processor, which scrolls far more slowly than plain drawing.
    Absent,
}

/// Restarts this program with the variables that WebKit needs, if it lacks any. Setting them in a
/// running process is not safe, and changing the setting of a view that is loading can crash its page.
pub fn prepare(is_plain: bool) {
    let graphics = match is_plain {
        true => Graphics::Unwanted,
        false if Path::new("/sys/module/nvidia").exists() => Graphics::Nvidia,
        false if has_graphics_processor() => Graphics::Other,
        false => Graphics::Absent,
    };
    let missing = missing_variables(graphics, |it| env::var_os(it).is_some());
    if missing.is_empty() {
        return;
    }
    let error = env::current_exe().map_or_else(
        |error| error,
        |program| {
            let mut command = Command::new(program);
            command.args(env::args_os().skip(1));
            command.envs(missing.iter().map(|it| (it, "1"))).exec()
        },
    );
    tracing::warn!(%error, "could not set {missing:?}, so the window may be blank");
}

pub fn is_plain() -> bool {
    env::var_os(NO_COMPOSITING).is_some()
}

/// A variable that the user has set is never changed.
fn missing_variables(graphics: Graphics, is_set: impl Fn(&str) -> bool) -> Vec<&'static str> {
    let wanted: &[&str] = match graphics {
        Graphics::Unwanted => &[NO_DMABUF, NO_COMPOSITING],
        Graphics::Nvidia if !is_set(FORCE_DMABUF) => &[NO_DMABUF],
        Graphics::Absent if !is_set(FORCE_COMPOSITING) => &[NO_COMPOSITING],
        _ => &[],
    };
    wanted.iter().copied().filter(|it| !is_set(it)).collect()
}

fn has_graphics_processor() -> bool {
    let mut devices = fs::read_dir("/dev/dri").into_iter().flatten().flatten();
    devices.any(|device| {
        device
            .file_name()
            .as_encoded_bytes()
            .starts_with(b"renderD")
    })
}

#[cfg(test)]
mod tests {
    use super::{FORCE_DMABUF, Graphics, NO_COMPOSITING, NO_DMABUF, missing_variables};

    #[test]
    fn dmabuf_is_avoided_with_nvidia_unless_the_user_has_chosen() {
        let cases: [(Graphics, &[&str], &[&str]); 7] = [
            (Graphics::Other, &[], &[]),
            (Graphics::Nvidia, &[], &[NO_DMABUF]),
            (Graphics::Nvidia, &[NO_DMABUF], &[]),
            (Graphics::Nvidia, &[FORCE_DMABUF], &[]),
            (Graphics::Absent, &[], &[NO_COMPOSITING]),
            (Graphics::Unwanted, &[], &[NO_DMABUF, NO_COMPOSITING]),
            (Graphics::Unwanted, &[NO_DMABUF, NO_COMPOSITING], &[]),
        ];
        for (graphics, set, expected) in cases {
            let missing = missing_variables(graphics, |it| set.contains(&it));
            assert_eq!(missing, expected, "{graphics:?} {set:?}");
        }
    }
}
