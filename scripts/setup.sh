# Sourced by the other scripts, from the root of the checkout. Each `need_…` function finds a tool,
# or says what it will install and installs it, or ends with a message on how to get it.

WASM_TARGET=wasm32-unknown-unknown
RUSTUP_PATIENCE_SECONDS=45
# The one inside the page's npm package, so that both give the same answers.
Z3_VERSION=5.1.0.0

say() { printf '\n==> %s\n' "$*" >&2; }
die() { printf '\nerror: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

# macOS has no `timeout`, but it has Perl.
within() {
  if have timeout; then timeout -k 5 "$@"; else perl -e 'alarm shift; exec @ARGV' "$@"; fi
}

as_root() {
  if [ "$(id -u)" = 0 ]; then
    "$@"
  elif [ -t 0 ]; then
    sudo "$@"
  else
    sudo -n "$@" # Nobody is there to type a password.
  fi
}

apt_get() {
  as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120 \
    -o Acquire::Retries=2 -o Acquire::http::Timeout=30 -o Acquire::https::Timeout=30 "$@"
}

apt_install() {
  have apt-get || return 1
  say "Installing with apt-get, as root: $*"
  if [ -z "${apt_updated:-}" ]; then
    # One unreachable source fails the update, while the others may still have what we need.
    apt_get update || true
    apt_updated=yes
  fi
  apt_get install -y --no-install-recommends --no-remove "$@"
}

has_wasm_target() {
  have rustc && [ -d "$(rustc --print sysroot)/lib/rustlib/$WASM_TARGET" ]
}

has_debian_rust() {
  [ -x /usr/bin/cargo ] && [ -x /usr/bin/rustc ] && [ -x /usr/bin/rust-lld ] &&
    [ -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ]
}

add_wasm_target() {
  have rustup || return 1
  say "Installing with rustup, for at most $RUSTUP_PATIENCE_SECONDS s: the $WASM_TARGET target"
  within "$RUSTUP_PATIENCE_SECONDS" rustup target add "$WASM_TARGET" </dev/null && has_wasm_target
}

install_debian_rust() {
  apt_install rustc-web cargo-web rust-web-src rust-web-llvm || return 1
  # rust-lld is a link, such as to lld-22, into a package that nothing depends on.
  [ -x /usr/bin/rust-lld ] || apt_install "$(basename "$(readlink /usr/bin/rust-lld)")" || return 1
  has_debian_rust
}

# Sets `wasm_cargo` to the command that builds for the browser.
need_wasm_compiler() {
  if has_wasm_target || { ! has_debian_rust && add_wasm_target; }; then
    wasm_cargo=(cargo)
  elif has_debian_rust || install_debian_rust; then
    # Debian has no recent standard library for wasm, so it is built from source.
    wasm_cargo=(env RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo -Zbuild-std=std,panic_abort)
  else
    die "No Rust compiler for WebAssembly could be installed. Install Rust with rustup, run
  rustup target add $WASM_TARGET
and try again. On Debian 12, running this script as root or with sudo at hand also works."
  fi
}

need_node_modules() {
  have node && have npm || die "Node.js and npm are missing. Install Node.js 20.19 or later."
  node -e 'const [major, minor] = process.versions.node.split(".").map(Number);
           process.exit(major > 20 || (major === 20 && minor >= 19) ? 0 : 1)' ||
    die "Node.js $(node --version) is too old. Install Node.js 20.19 or later."
  local installed=www/node_modules/.installed-lock.json
  cmp -s www/package-lock.json "$installed" && return
  say "Installing with npm, into www/node_modules: the packages of www/package-lock.json"
  (cd www && npm ci --include=dev --no-audit --no-fund)
  cp www/package-lock.json "$installed"
}

find_chromium() {
  local name
  # The headless shell opens no window for each page, which takes a third off the tests.
  for name in chromium-headless-shell chromium chromium-browser google-chrome google-chrome-stable \
    "/Applications/Chromium.app/Contents/MacOS/Chromium" \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"; do
    command -v "$name" && return
  done
  return 1
}

# Exports `CHROMIUM`, the browser that the page's tests drive.
need_chromium() {
  if [ -z "${CHROMIUM:-}" ]; then
    find_chromium >/dev/null || apt_install chromium-headless-shell || apt_install chromium || true
    CHROMIUM=$(find_chromium) ||
      die "Chromium could not be installed. Install Chromium or Chrome, or set CHROMIUM to its path."
  fi
  export CHROMIUM
}

has_recent_z3() { "${HORSEPLAY_Z3:-z3}" --version 2>/dev/null | grep -qE 'version (4\.1[2-9]|[5-9])\.'; }

# PyPI's package has a program that needs no library of its own. It goes beside `horseplay`.
install_z3_from_pypi() {
  local folder=${CARGO_HOME:-$HOME/.cargo}/bin scratch outcome
  python3 -m pip --version >/dev/null 2>&1 || apt_install python3-pip || return 1
  say "Installing with pip, as $folder/z3: the program of z3-solver $Z3_VERSION"
  scratch=$(mktemp -d)
  within 300 python3 -m pip install --quiet --disable-pip-version-check --no-input --no-deps \
    --only-binary :all: --target "$scratch" "z3-solver==$Z3_VERSION" &&
    mkdir -p "$folder" && install -m 755 "$scratch/bin/z3" "$folder/z3"
  outcome=$?
  rm -rf "$scratch"
  [ "$outcome" = 0 ] || return 1
  hash -r
  has_recent_z3 && return
  say "Another z3 comes first on PATH, or $folder is not on it. Set HORSEPLAY_Z3=$folder/z3"
  export HORSEPLAY_Z3=$folder/z3
  has_recent_z3
}

need_z3() {
  has_recent_z3 || install_z3_from_pypi || have z3 || apt_install z3 ||
    die "Z3 could not be installed. Install it, and put z3 on PATH or its path in HORSEPLAY_Z3."
}
