# shellcheck shell=bash
# Sourced by every script: enters the checkout, and installs what a Debian or Ubuntu machine lacks.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

checkout=$(pwd -P)
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
rust_version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
node_version=$(sed -n 's/.*"node": ">=\(.*\)".*/\1/p' package.json)

# Where scripts/setup installs Node if the distribution's version is too old.
node_tools=$target/tools/node_modules
PATH=$node_tools/.bin:${CARGO_HOME:-$HOME/.cargo}/bin:$PATH

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2 && exit 1; }
has() { command -v "$1" >/dev/null; }

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif has sudo; then
    sudo "$@"
  else
    fail "sudo is not installed. As root, run this, and then try again: $*"
  fi
}

# Whether the first version number in a text is at least the one given.
is_at_least() {
  [[ $1 =~ [0-9]+(\.[0-9]+)+ ]] && printf '%s\n' "$2" "${BASH_REMATCH[0]}" | sort -CV
}

has_rust() { is_at_least "$(rustc --version 2>/dev/null)" "$rust_version" && has cargo; }

# A newer toolchain is used for this checkout alone; the user's default stays.
choose_rust() {
  if ! has_rust && has rustup && [[ $(rustup toolchain list) == *"$rust_version-"* ]]; then
    export RUSTUP_TOOLCHAIN=$rust_version
  fi
}

# Builds, and prints a line for each executable: its kind, its package's folder and its path.
build_executables() {
  "${CARGO:-cargo}" build --locked "$@" --message-format json-render-diagnostics | node -e '
    for (const line of fs.readFileSync(0, "utf8").split("\n").filter(Boolean)) {
      const { executable, profile, manifest_path } = JSON.parse(line);
      const kind = profile?.test ? "test" : "program";
      if (executable) console.log([kind, path.dirname(manifest_path), executable].join("\t"));
    }'
}

is_installed() { [[ $(dpkg-query -Wf '${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]; }

apt_options=()

offered_version() {
  LC_ALL=C apt-cache "${apt_options[@]}" policy "$1" | sed -n 's/^ *Candidate: \([0-9]\)/\1/p'
}

update_package_lists() {
  [[ -z ${are_lists_fresh-} ]] || return 0
  are_lists_fresh=yes
  as_root apt-get "${apt_options[@]}" update -qq || say 'Some package lists could not be updated; using the rest'
}

# Installs the missing packages. For "a|b", the first that the distribution has is enough.
need_packages() {
  local choice name missing=() chosen=()
  if ! has apt-get; then
    say "This is not Debian or Ubuntu, so see to it that it has the likes of: $*"
    return
  fi
  for choice; do
    for name in ${choice//|/ }; do
      if is_installed "$name"; then continue 2; fi
    done
    missing+=("$choice")
  done
  ((${#missing[@]})) || return 0
  update_package_lists
  for choice in "${missing[@]}"; do
    for name in ${choice//|/ }; do
      if [[ $(offered_version "$name") ]]; then chosen+=("$name") && continue 2; fi
    done
    fail "apt offers no package called ${choice//|/ or }. On Ubuntu, enable the universe component."
  done
  say "Installing ${chosen[*]}"
  as_root env DEBIAN_FRONTEND=noninteractive apt-get "${apt_options[@]}" install -y -qq \
    --no-remove --no-install-recommends -o DPkg::Lock::Timeout=300 "${chosen[@]}" >&2
}

choose_rust
