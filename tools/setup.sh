# shellcheck shell=bash
# Installs what a command of ./run needs, and says so. Everything but system packages goes into
# one cache folder, outside the checkout; deleting it undoes the set-up.

# shellcheck source=tools/progress.sh
source tools/progress.sh

EVCXR_VERSION=0.22.0
CALLER=${OLDPWD:-$PWD}
CACHE=${WATTSHOP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/wattshop}
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$CACHE/target}
WATTSHOP=$CARGO_TARGET_DIR/release/wattshop
EVCXR=$CACHE/evcxr-$EVCXR_VERSION/bin/evcxr_jupyter
export CALLER WATTSHOP EVCXR PYTHONDONTWRITEBYTECODE=1

# Seconds on two cores, from which the time left is estimated.
DEPENDENCY_SECONDS=240
LIBRARY_SECONDS=110
QUERY_ENGINE_SECONDS=60
EVCXR_SECONDS=160

has() { command -v "$1" >/dev/null; }
is_built() { compgen -G "$CARGO_TARGET_DIR/release/deps/lib$1-*.rlib" >/dev/null; }

give_up() {
    say "$@"
    exit 2
}

# Installs Debian packages, or prints the command that would.
install_packages() {
    if ! has apt-get; then
        give_up "please install your system's equivalent of these Debian packages: $*"
    fi
    local as_root=(env DEBIAN_FRONTEND=noninteractive)
    if [[ $(id -u) != 0 ]]; then
        if ! sudo -n true 2>/dev/null; then
            give_up "missing: $*. Install with:"$'\n\n'"    sudo apt-get update && sudo apt-get install -y $*"$'\n'
        fi
        as_root=(sudo "${as_root[@]}")
    fi
    say "installing $*"
    stage "reading the list of packages" 10 "${as_root[@]}" apt-get update -qq
    stage "installing $*" 20 "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@"
}

# The places and names under which bindgen looks for it.
has_libclang() {
    [[ -z ${LIBCLANG_PATH:-} && $(uname) != Darwin ]] || return 0
    local folder on_path
    IFS=: read -ra on_path <<<"${LD_LIBRARY_PATH:-}:$(llvm-config --libdir 2>/dev/null)"
    for folder in "${on_path[@]}" /usr/lib* /usr/lib*/* /usr/lib*/*/lib* /usr/local/lib* /usr/local/llvm*/lib*; do
        if compgen -G "$folder/libclang.so*" >/dev/null || compgen -G "$folder/libclang-[0-9]*.so*" >/dev/null; then
            return 0
        fi
    done
    return 1
}

# The crates that come first need none of these packages, so their build begins meanwhile.
install_compilers() (
    set -m
    cargo build --release --locked --bin wattshop </dev/null >/dev/null 2>&1 &
    head_start=$!
    set +m
    trap 'kill -- "-$head_start" 2>/dev/null && wait "$head_start" 2>/dev/null || true' EXIT
    install_packages "$@"
)

# HiGHS is built from source.
need_compilers() {
    has cargo || PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
    has cargo || give_up "Rust is missing; install it from https://rustup.rs"
    local missing=()
    has c++ || [[ -n ${CXX:-} ]] || missing+=(g++)
    has make || [[ -n ${CMAKE_GENERATOR:-} ]] || missing+=(make)
    has "${CMAKE:-cmake}" || missing+=(cmake)
    has_libclang || missing+=(libclang-dev)
    if ((${#missing[@]})); then install_compilers "${missing[@]}"; fi
    # Cargo cannot tell two checkouts apart in one target folder, and would take one's build for the other's.
    mkdir -p "$CARGO_TARGET_DIR"
    if [[ $(cat "$CARGO_TARGET_DIR/checkout" 2>/dev/null) != "$PWD" ]]; then
        rm -rf "$CARGO_TARGET_DIR"/release/.fingerprint/wattshop-*
        printf '%s' "$PWD" >"$CARGO_TARGET_DIR/checkout"
    fi
}

library_seconds() {
    if is_built highs_sys; then echo $LIBRARY_SECONDS; else echo $((DEPENDENCY_SECONDS + LIBRARY_SECONDS)); fi
}

need_command_line() {
    need_compilers
    stage "building wattshop" "$(library_seconds)" cargo build --release --locked --bin wattshop
}

# Points PYTHON at the first Python 3.11 or later that can run the statement $1.
find_python() {
    for PYTHON in python3 python3.11 python3.12 python3.13 python3.14 python /usr/bin/python3; do
        if "$PYTHON" -c "import sys; assert sys.version_info >= (3, 11); $1" 2>/dev/null; then return; fi
    done
    return 1
}

need_plain_python() {
    find_python pass || give_up "Python 3.11 or later is missing"
}

has_packages() {
    cmp -s "tools/requirements/$1.txt" "$VENV/requirements.txt" && "$VENV/bin/python" -c '' 2>/dev/null
}

need_venv_module() {
    find_python 'import ensurepip' && return
    need_plain_python
    install_packages "$("$PYTHON" -c 'import sys; print("python%d.%d-venv" % sys.version_info[:2])')"
}

make_venv() {
    "$PYTHON" -m venv --clear "$VENV" &&
        "$VENV/bin/pip" install --quiet --requirement "tools/requirements/$1.txt" &&
        cp "tools/requirements/$1.txt" "$VENV/requirements.txt"
}

# Points VENV at a private environment with tools/requirements/$1.txt installed.
need_python() {
    VENV=$CACHE/python-$1
    has_packages "$1" && return
    need_venv_module
    stage "installing the Python packages of tools/requirements/$1.txt" 40 make_venv "$1"
}

# Unpacking a package needs no root.
unpack_debian_rust_source() {
    mkdir -p "$1" && (cd "$1" && apt-get download rust-web-src && dpkg-deb --extract ./*.deb . && rm ./*.deb)
}

# evcxr infers types with rust-analyzer, which reads the standard library's source.
find_rust_source() {
    local folder sysroot
    sysroot=$(rustc --print sysroot)
    for folder in "${RUST_SRC_PATH:-}" {"$sysroot",/usr}/lib/rustlib/src/rust/library "$CACHE"/rust-source/usr/src/*/library; do
        if [[ -n $folder && -d $folder/core ]]; then
            export RUST_SRC_PATH=$folder
            return
        fi
    done
    return 1
}

need_rust_source() {
    find_rust_source && return
    say "fetching the standard library's source"
    if has rustup && rustup component add rust-src >/dev/null 2>&1; then
        find_rust_source && return
    fi
    if has apt-get; then
        unpack_debian_rust_source "$CACHE/rust-source" >/dev/null 2>&1 || install_packages rust-web-src
    fi
    find_rust_source || give_up "install the standard library's source, and set RUST_SRC_PATH to its library folder"
}

need_chromium() {
    has chromium || install_packages chromium fonts-dejavu-core
}

need_other_solvers() {
    { has cbc && has glpsol; } || install_packages coinor-cbc glpk-utils
}

build_evcxr() {
    [[ -x $EVCXR ]] || env -u CARGO_TARGET_DIR cargo install --locked --config "$PWD/kernel/evcxr-profile.toml" \
        evcxr_jupyter --version "$EVCXR_VERSION" --root "${EVCXR%/bin/*}"
}

# Each of the three leaves a core idle for long, so they run at once.
build_kernel_parts() {
    local status=0 part parts=()
    set -m
    build_evcxr &
    parts+=($!)
    { has_packages notebooks || make_venv notebooks; } &
    parts+=($!)
    set +m
    trap 'kill -- "${parts[@]/#/-}" 2>/dev/null; exit 130' INT TERM
    cargo build --release --locked --lib || status=$?
    for part in "${parts[@]}"; do wait "$part" || status=$?; done
    trap - INT TERM
    return "$status"
}

need_kernel_parts() {
    need_compilers
    need_rust_source
    VENV=$CACHE/python-notebooks
    has_packages notebooks || need_venv_module
    local seconds
    seconds=$(library_seconds)
    is_built polars_lazy || seconds=$((seconds + QUERY_ENGINE_SECONDS))
    [[ -x $EVCXR ]] || seconds=$((seconds + EVCXR_SECONDS))
    stage "building the notebook kernel" "$seconds" build_kernel_parts
}

# Registers the kernel in folders that the user's own Jupyter never reads.
need_kernel() {
    need_kernel_parts
    local home=$CARGO_TARGET_DIR/jupyter
    export JUPYTER_PATH=$home/data JUPYTER_DATA_DIR=$home/data JUPYTER_CONFIG_DIR=$home/config
    export JUPYTER_RUNTIME_DIR=$home/runtime IPYTHONDIR=$home/ipython
    stage "linking the notebook kernel" 10 "$VENV/bin/python" tools/kernel.py install --evcxr "$EVCXR" --in-place
}
