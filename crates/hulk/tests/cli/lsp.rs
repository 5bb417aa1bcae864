//! `hulk lsp`, as editors use it.

mod capabilities;
mod client;
mod diagnostics;
mod features;
mod fixes;
mod identity;
mod robustness;
mod staleness;

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::sandbox::{Sandbox, finish, repository};

#[test]
#[ignore = "needs Neovim"]
fn neovim_gets_diagnostics_hover_and_rename_with_the_documented_setup() {
    let page = fs::read_to_string(repository().join("docs/editors.md")).unwrap();
    let mut setups = page.split("```lua\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let sandbox = Sandbox::new(&[
        ("init.lua", setups.next().unwrap()),
        ("hulk.toml", ""),
        ("shapes.hulk", "// Doubles it.\r\nfunction doble(n) => n * 2;\r\n"),
        ("main.hulk", "print(\"ñ😀\" @ doble(true));\r\n"),
    ]);
    let directory = Path::new(env!("CARGO_BIN_EXE_hulk")).parent().unwrap().to_owned();
    let others = std::env::var_os("PATH").unwrap();
    let path = std::env::join_paths([directory].into_iter().chain(std::env::split_paths(&others)));

    let mut neovim = Command::new("nvim");
    neovim.args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "main.hulk", "-S"]);
    neovim.arg(repository().join("test_data/lsp/neovim.lua")).current_dir(sandbox.path(""));
    neovim.env("PATH", path.unwrap()).env("XDG_CACHE_HOME", sandbox.path(".cache"));
    finish(&mut neovim, b"").says(0, "all is well");
    assert_eq!(sandbox.read("main.hulk"), "print(\"ñ😀\" @ twice(21));\r\n".as_bytes());
    assert_eq!(sandbox.hulk("run").success(), "ñ😀42\n");
}
