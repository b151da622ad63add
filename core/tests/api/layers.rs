//! The checker is independent only as long as it cannot reach the engines.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

#[test]
fn nothing_that_is_trusted_imports_an_engine() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for file in ["hors", "certify.rs"].iter().flat_map(|part| sources(&root.join(part))) {
        let text = fs::read_to_string(&file).unwrap();
        let mut code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        assert!(
            !code.any(|line| line.contains("engines")),
            "{} mentions the engines",
            file.display()
        );
    }
}

#[test]
fn the_checker_of_staged_programs_does_not_import_their_inference() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/classifiers/checker");
    for file in sources(&folder) {
        let text = fs::read_to_string(&file).unwrap();
        let mut imports = text.lines().filter(|line| line.starts_with("use "));
        assert!(!imports.any(|line| line.contains("infer")), "{}", file.display());
    }
}

#[test]
fn nothing_that_judges_a_boolean_program_imports_its_engine() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let parts = ["checker", "certificate.rs", "interpret.rs", "parser", "syntax.rs", "types.rs"];
    let trusted = parts.iter().map(|part| root.join("boolean").join(part));
    for file in trusted
        .chain(["runs.rs", "ml/interpret"].map(|part| root.join(part)))
        .flat_map(|part| sources(&part))
    {
        let text = fs::read_to_string(&file).unwrap();
        let mut code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        let searches = ["engines", "direct", "verify"];
        assert!(
            !code.any(|line| searches.iter().any(|search| line.contains(search))),
            "{} mentions an engine",
            file.display()
        );
    }
}

#[test]
fn nothing_that_judges_refinement_types_imports_their_search() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/refinement");
    let parts = ["rules", "checker.rs", "certificate.rs", "encode.rs", "formula.rs", "smt.rs"];
    for file in parts.iter().flat_map(|part| sources(&folder.join(part))) {
        let text = fs::read_to_string(&file).unwrap();
        let mut code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        assert!(!code.any(|line| line.contains("search")), "{}", file.display());
    }
}
