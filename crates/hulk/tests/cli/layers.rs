//! The crates depend on each other in one direction, and each knows no more than it must.

use std::process::Command;

use serde_json::Value;

use crate::sandbox::repository;

const SHARED_BY_FRONT_ENDS: &str = "source parsing ir language_kit";

/// Each crate, by its name after `hulk_`, with all that it may depend on.
const LAYERS: &[(&str, &[&str])] = &[
    ("source", &[]),
    ("parsing", &[]),
    ("ir", &[]),
    ("language_kit", &["source parsing ir"]),
    ("generator", &[]),
    ("testing", &["source generator"]),
    ("language_kit_testing", &["source ir runtime vm native testing"]),
    ("syntax", &[SHARED_BY_FRONT_ENDS]),
    ("hir", &["source syntax"]),
    ("types", &["source syntax hir"]),
    ("sema", &["source syntax hir types"]),
    ("lower", &["source ir syntax hir types sema"]),
    ("report", &["source syntax hir types sema"]),
    ("yapl", &[SHARED_BY_FRONT_ENDS]),
    ("p", &[SHARED_BY_FRONT_ENDS]),
    ("lis", &[SHARED_BY_FRONT_ENDS]),
    ("runtime", &["ir"]),
    ("vm", &["ir runtime"]),
    ("native", &["ir runtime"]),
    ("engine_tests", &["ir runtime vm native testing"]),
    ("walker", &["ir syntax generator"]),
    ("fmt", &["source parsing syntax"]),
    ("ide", &["source ir language_kit syntax sema lower report fmt languages"]),
    ("languages", &["source ir language_kit syntax sema lower report yapl p lis"]),
    ("fix", &["source syntax sema languages"]),
    ("project", &["source sema report languages fix"]),
    ("render", &["source ir runtime"]),
    ("compare", &["source syntax sema report fmt render generator walker"]),
    ("lsp", &["source ide project"]),
    ("hulk", &["source ir syntax runtime vm native fmt ide project render compare lsp"]),
    ("xtask", &[]),
];

#[test]
fn dependencies_point_one_way() {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--no-deps", "--offline", "--format-version=1"]);
    let output = cargo.current_dir(repository()).output().unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let name = |item: &Value| item["name"].as_str().unwrap().replace("hulk_", "");

    for package in metadata["packages"].as_array().unwrap() {
        let user = name(package);
        let layer = LAYERS.iter().find(|(name, _)| *name == user);
        let (_, allowed) = layer.unwrap_or_else(|| panic!("`{user}` has no place in LAYERS"));
        let dependencies = package["dependencies"].as_array().unwrap().iter();
        let own = dependencies.filter(|it| it["path"].is_string() && it["kind"] != "dev");
        for used in own.map(name) {
            let mut allowed = allowed.iter().flat_map(|names| names.split(' '));
            assert!(allowed.any(|name| name == used), "`{user}` must not depend on `{used}`");
        }
    }
}
