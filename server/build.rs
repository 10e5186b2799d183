//! Links a release of the program with `optional.ld`, if the linker takes that. It only saves memory.

use std::{env, fs, path::Path, process::Command};

fn main() {
    println!("cargo::rerun-if-changed=optional.ld");
    let script = format!("-Wl,-T,{}/optional.ld", given("CARGO_MANIFEST_DIR"));
    if given("PROFILE") == "release" && given("CARGO_CFG_TARGET_OS") == "linux" && links(&script) {
        println!("cargo::rustc-link-arg-bins={script}");
    }
}

/// Tries an empty program, since mold and gold know no such scripts.
fn links(argument: &str) -> bool {
    let source = Path::new(&given("OUT_DIR")).join("empty.rs");
    let mut rustc = Command::new(given("RUSTC"));
    rustc.arg(&source).args(["--out-dir", &given("OUT_DIR"), "--target", &given("TARGET")]);
    rustc.args(given("CARGO_ENCODED_RUSTFLAGS").split_terminator('\x1f'));
    rustc.args(env::var("RUSTC_LINKER").map(|it| format!("-Clinker={it}")));
    rustc.arg(format!("-Clink-arg={argument}"));
    let outcome = fs::write(&source, "fn main() {}").and_then(|()| rustc.output());
    outcome.is_ok_and(|it| it.status.success())
}

fn given(by_cargo: &str) -> String {
    env::var(by_cargo).unwrap_or_default()
}
