//! Tells the user what to do when programs cannot be isolated.

use std::fs;
use std::path::Path;

use podium_sandbox_helper::protocol::HelperError;

use crate::error::Error;

/// For a machine that lets the helper run neither from memory nor from a temporary file.
pub(crate) const ALLOW_EXECUTION: &str = "Podium must be able to execute a file in memory or a \
    temporary file. Set vm.memfd_noexec to 0 or 1, or set TMPDIR to a writable folder that is not \
    mounted noexec, then start Podium again.";

pub(crate) fn explain(error: HelperError) -> Error {
    let executable = std::env::current_exe().unwrap_or_else(|_| "/usr/bin/podium".into());
    Error::Isolation {
        remedy: remedy(Path::new("/proc/sys"), &executable, error.errno),
        detail: error.message,
    }
}

/// `settings` is the kernel's tree of settings, `/proc/sys`.
fn remedy(settings: &Path, executable: &Path, errno: Option<i32>) -> String {
    let is = |name: &str, value: &str| {
        fs::read_to_string(settings.join(name.replace('.', "/")))
            .is_ok_and(|text| text.trim() == value)
    };
    let set = |name: &str, value: &str| {
        format!(
            "This machine has {name} turned off. Run: echo {name}={value} | sudo tee \
             /etc/sysctl.d/60-podium.conf && sudo sysctl --system"
        )
    };
    if is("user.max_user_namespaces", "0") {
        set("user.max_user_namespaces", "15000")
    } else if is("kernel.unprivileged_userns_clone", "0") {
        set("kernel.unprivileged_userns_clone", "1")
    } else if is("kernel.yama.ptrace_scope", "3") {
        "Podium measures programs by tracing them, which kernel.yama.ptrace_scope=3 forbids. Set \
         it to 1 or 2 in /etc/sysctl.d, and restart the machine."
            .to_owned()
    } else if errno == Some(libc::ENOSYS) {
        "Podium needs Linux 5.12 or later. Upgrade the kernel, or run Podium outside any container."
            .to_owned()
    } else if matches!(
        errno,
        Some(libc::ENOMEM | libc::EAGAIN | libc::EMFILE | libc::ENOSPC)
    ) {
        "The machine is short of memory, processes or namespaces. Close other programs.".to_owned()
    } else if is("kernel.apparmor_restrict_unprivileged_userns", "1") {
        apparmor(executable)
    } else {
        "Run Podium directly on the machine: not in a container, a chroot, a Flatpak or Snap, \
         or under a debugger."
            .to_owned()
    }
}

fn apparmor(executable: &Path) -> String {
    // The path is escaped twice: for AppArmor, which reads it as a pattern, and then for the shell.
    let mut pattern = String::new();
    for character in executable.to_string_lossy().chars() {
        if r#"\"*?[]{}^"#.contains(character) {
            pattern.push('\\');
        }
        pattern.push(character);
    }
    let name = executable.file_name().unwrap_or_default().to_string_lossy();
    let name: String = name
        .chars()
        .filter(|c| c.is_ascii_alphanumeric() || *c == '-')
        .collect();
    let profile = format!(
        "abi <abi/4.0>, profile local-{name} \"{pattern}\" flags=(unconfined) {{ userns, }}"
    );
    format!(
        "AppArmor restricts user namespaces here. Allow them for Podium alone, then start Podium \
         again: printf '%s\\n' '{}' | sudo tee /etc/apparmor.d/local-{name} && sudo \
         apparmor_parser -r /etc/apparmor.d/local-{name}",
        profile.replace('\'', r"'\''")
    )
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::Path;

    use super::remedy;

    #[test]
    fn each_restriction_has_its_own_remedy() {
        let cases = [
            (
                "user/max_user_namespaces",
                "0",
                "user.max_user_namespaces=15000",
            ),
            (
                "kernel/unprivileged_userns_clone",
                "0",
                "kernel.unprivileged_userns_clone=1",
            ),
            ("kernel/yama/ptrace_scope", "3", "ptrace_scope"),
            (
                "kernel/apparmor_restrict_unprivileged_userns",
                "1",
                r#"profile local-podium "/home/o'\''neil \[a\]/podium" flags=(unconfined) { userns, }"#,
            ),
            (
                "kernel/apparmor_restrict_unprivileged_userns",
                "0",
                "not in a container",
            ),
        ];
        for (setting, value, expected) in cases {
            let settings = tempfile::tempdir().unwrap();
            let path = settings.path().join(setting);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, format!("{value}\n")).unwrap();
            let executable = Path::new("/home/o'neil [a]/podium");
            let text = remedy(settings.path(), executable, Some(libc::EPERM));
            assert!(text.contains(expected), "{setting}: {text}");
        }
    }
}
