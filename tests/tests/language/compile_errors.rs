//! Each file in `ui` is named after its mistake. `TRYBUILD=overwrite` writes the messages anew.

use std::fs;

#[test]
fn mistakes_do_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/language/ui/*.rs");
}

#[test]
fn each_mistake_gives_one_error_and_no_warning() {
    for entry in fs::read_dir("tests/language/ui").unwrap() {
        let path = entry.unwrap().path().with_extension("stderr");
        let messages = fs::read_to_string(&path).unwrap();
        let count = |start| messages.lines().filter(|line| line.starts_with(start)).count();
        let mistakes = if path.ends_with("separate_mistakes.stderr") { 4 } else { 1 };
        assert_eq!((count("error"), count("warning")), (mistakes, 0), "{}", path.display());
    }
}

#[test]
fn the_readme_shows_a_real_error() {
    let readme = include_str!("../../../README.md");
    let shown = readme.split("```").find_map(|block| block.strip_prefix("text\nerror"));
    let real = include_str!("ui/product_of_variables.stderr")
        .replace("tests/language/ui/product_of_variables.rs", "src/main.rs");
    assert_eq!(format!("error{}", shown.unwrap()).trim_end(), real.trim_end());
}
