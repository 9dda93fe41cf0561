# shellcheck shell=bash
# Installs what a command of ./run needs, and says so. Everything but system packages goes into
# one cache folder, outside the checkout; deleting it undoes the set-up.

EVCXR_VERSION=0.22.0
CALLER=${OLDPWD:-$PWD}
CACHE=${WATTSHOP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/wattshop}
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$CACHE/target}
WATTSHOP=$CARGO_TARGET_DIR/release/wattshop
export CALLER WATTSHOP PYTHONDONTWRITEBYTECODE=1

say() { printf 'run: %s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null; }

give_up() {
    say "$@"
    exit 2
}

# Installs Debian packages, or prints the command that would.
install_packages() {
    if ! has apt-get; then
        give_up "please install your system's equivalent of these Debian packages: $*"
    fi
    local as_root=()
    if [[ $(id -u) != 0 ]]; then
        if ! sudo -n true 2>/dev/null; then
            give_up "missing: $*. Install with:"$'\n\n'"    sudo apt-get update && sudo apt-get install -y $*"$'\n'
        fi
        as_root=(sudo)
    fi
    say "installing $*"
    ${as_root[@]+"${as_root[@]}"} apt-get update -qq >&2
    ${as_root[@]+"${as_root[@]}"} env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2
}

has_libclang() {
    [[ -n ${LIBCLANG_PATH:-} || $(uname) == Darwin ]] ||
        compgen -G '/usr/lib/llvm-*/lib/libclang.so' >/dev/null ||
        compgen -G '/usr/lib*/libclang.so*' >/dev/null
}

# HiGHS is built from source.
need_compilers() {
    has cargo || give_up "Rust is missing; install it from https://rustup.rs"
    local missing=()
    has c++ || missing+=(g++)
    has make || missing+=(make)
    has cmake || missing+=(cmake)
    has_libclang || missing+=(libclang-dev)
    if ((${#missing[@]})); then install_packages "${missing[@]}"; fi
    if [[ ! -d $CARGO_TARGET_DIR/release ]]; then say "the first build compiles HiGHS and polars, which takes minutes"; fi
    # Cargo cannot tell two checkouts apart in one target folder, and would take one's build for the other's.
    mkdir -p "$CARGO_TARGET_DIR"
    if [[ $(cat "$CARGO_TARGET_DIR/checkout" 2>/dev/null) != "$PWD" ]]; then
        rm -rf "$CARGO_TARGET_DIR"/release/.fingerprint/wattshop-*
        printf '%s' "$PWD" >"$CARGO_TARGET_DIR/checkout"
    fi
}

# Points VENV at a private environment with tools/requirements/$1.txt installed.
need_python() {
    local wanted=tools/requirements/$1.txt
    VENV=$CACHE/python-$1
    if cmp -s "$wanted" "$VENV/requirements.txt" && "$VENV/bin/python" -c '' 2>/dev/null; then return; fi
    python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' || give_up "Python 3.11 or later is missing"
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
    say "installing the Python packages of $wanted into $VENV"
    python3 -m venv --clear "$VENV"
    "$VENV/bin/pip" install --quiet --requirement "$wanted" >&2
    cp "$wanted" "$VENV/requirements.txt"
}

# evcxr infers types with rust-analyzer, which reads the standard library's source.
need_rust_source() {
    local debian=/usr/lib/rustlib/src/rust/library folder
    for folder in "${RUST_SRC_PATH:-}" "$(rustc --print sysroot)/lib/rustlib/src/rust/library" "$debian"; do
        if [[ -n $folder && -d $folder/core ]]; then
            export RUST_SRC_PATH=$folder
            return
        fi
    done
    if grep -qs '^ID=debian' /etc/os-release; then
        install_packages rust-web-src
        export RUST_SRC_PATH=$debian
    else
        say "installing the standard library's source"
        rustup component add rust-src || give_up "install the standard library's source, and set RUST_SRC_PATH to its library folder"
    fi
}

need_chromium() {
    has chromium || install_packages chromium fonts-dejavu-core
}

# Builds the library and registers the kernel, in folders that the user's own Jupyter never reads.
need_kernel() {
    need_compilers
    need_rust_source
    need_python notebooks
    local evcxr=$CACHE/evcxr-$EVCXR_VERSION
    if [[ ! -x $evcxr/bin/evcxr_jupyter ]]; then
        say "building evcxr_jupyter $EVCXR_VERSION into $evcxr, once; this takes minutes"
        env -u CARGO_TARGET_DIR cargo install --locked evcxr_jupyter --version "$EVCXR_VERSION" --root "$evcxr"
    fi
    local home=$CARGO_TARGET_DIR/jupyter
    export JUPYTER_PATH=$home/data JUPYTER_DATA_DIR=$home/data JUPYTER_CONFIG_DIR=$home/config
    export JUPYTER_RUNTIME_DIR=$home/runtime IPYTHONDIR=$home/ipython
    "$VENV/bin/python" tools/kernel.py "$evcxr/bin/evcxr_jupyter" "$home"
}
