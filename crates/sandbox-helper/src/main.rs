//! The helper's executable, which `podium-sandbox` embeds and starts.

fn main() -> std::process::ExitCode {
    podium_sandbox_helper::serve_standard_input()
}
