//! The papers' data and pinned results are built into the library, so a change to them rebuilds it.

fn main() {
    println!("cargo::rerun-if-changed=reproductions");
    println!("cargo::rerun-if-changed=snapshots/papers");
}
