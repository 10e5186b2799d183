//! Turns the SPA's wasm module into files that a browser can load.
//!
//! This is wasm-bindgen used as a library, so its version comes from the lock file and nothing
//! has to be downloaded.

use std::{env, fs, path::PathBuf};

use anyhow::bail;
use wasm_bindgen_cli_support::Bindgen;

const START: &str = r#"import init from "./spa.js";
await init({ module_or_path: new URL("spa_bg.wasm", import.meta.url) });
"#;

fn main() -> anyhow::Result<()> {
    let arguments: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let [module, folder] = arguments.as_slice() else {
        bail!("usage: demo-bindgen MODULE.wasm FOLDER");
    };
    Bindgen::new()
        .input_path(module)
        .out_name("spa")
        .web(true)?
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)?;
    Ok(fs::write(folder.join("start.js"), START)?)
}
