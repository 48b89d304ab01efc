//! What we write for the sake of other solvers. `tests/peers/writers.py` asks the solvers themselves.

use lp_model::format::{Format, Reader, Writer};
use lp_model::{BasisStatus, Model, Sense};

use crate::support::{FORMATS, algebra, clean, written};

#[test]
fn a_constant_is_a_fixed_variable_that_our_reader_takes_out() {
    let model = clean("max\n gain: x + 2 Constant + 7\nst\n r: x <= 4\nbounds\n Constant = 1\nend");
    assert!(written(&model, Format::Lp).contains(" gain: x + 2 Constant + 7 Constant2\n"));
    for format in FORMATS {
        let text = written(&model, format);
        assert_eq!(clean(&text).to_string(), model.to_string());
        let uncommented: Vec<_> = text.lines().filter(|it| !it.starts_with(['*', '\\'])).collect();
        let as_others_read = clean(uncommented.join("\n"));
        let last = as_others_read.variables().last().unwrap();
        assert_eq!((as_others_read.objective().constant(), as_others_read.cost(last)), (0.0, 7.0));
        assert_eq!(as_others_read.bounds(last), lp_model::Bounds::fixed(1));
    }
}

#[test]
fn an_edit_that_uses_the_constant_s_variable_keeps_it() {
    let text = written(&clean("min\n x + 7\nst\n r: x >= 4\nend"), Format::Lp);
    for (from, to) in [("r: x", "r: x + Constant"), ("Constant = 1", "Constant = 2")] {
        let model = clean(text.replace(from, to));
        assert_eq!((model.variable_count(), model.objective().constant()), (2, 0.0));
    }
    let moved = clean(text.replace("x + 7 Constant", "7 Constant + x"));
    assert_eq!(moved.to_string(), clean(&text).to_string());
}

#[test]
fn another_solver_s_basis_may_list_the_constant_s_variable() {
    let model = clean("min\n x + 7\nst\n r: x >= 4\nend");
    let text = "NAME\n XL x r\n UL Constant _dummy_ 1.\nENDATA";
    let (basis, _) = Reader::new().read_basis("clp.bas", text.as_bytes(), &model).unwrap();
    assert_eq!(basis.status(model.variable("x").unwrap()), BasisStatus::Basic);
}

#[test]
fn another_solver_s_basis_may_use_our_aliases_without_their_comments() {
    let mut model = Model::new();
    let lookalike = model.add_variable("%%0", 0..=1).unwrap();
    let long = model.add_variable("x".repeat(200), 0..=1).unwrap();
    let text = "NAME\n UL %%0 _dummy_\nENDATA";
    let (basis, _) = Reader::new().read_basis("clp.bas", text.as_bytes(), &model).unwrap();
    assert_eq!(
        [lookalike, long].map(|it| basis.status(it)),
        [BasisStatus::AtLower, BasisStatus::AtUpper]
    );
}

#[test]
fn names_that_cplex_takes_for_exponents_are_escaped() {
    let model = clean("min\n 3 e + 3 E1x + 3 eels + 3 e.1 + 3 energy + 3 e_1\nend");
    let expected = " 3 %65 + 3 %451x + 3 %65els + 3 %65.1 + 3 energy + 3 e_1\n";
    assert!(written(&model, Format::Lp).contains(expected));
}

#[test]
fn no_word_is_too_long_for_clp() {
    for length in [84, 85, 100, 101, 159, 160, 255, 3000] {
        let name = "r".repeat(length);
        let model =
            clean(format!("\\Problem name: {name}\nmax\n x\nst\n {name}: 1 <= x <= 4\nend"));
        for (format, most) in [(Format::Lp, 100), (Format::Mps, 159)] {
            let text = written(&model, format);
            assert!(text.split([' ', '\n', ':']).all(|word| word.len() <= most), "{text}");
            let again = clean(text);
            assert_eq!((again.name(), algebra(&again, &name)), (&*name, algebra(&model, &name)));
        }
    }
}

#[test]
fn a_row_with_no_bounds_is_hidden_from_others() {
    let model = clean("min\n cost: x\nst\n idle: x + y >= -inf\nend");
    for format in FORMATS {
        assert_eq!(clean(written(&model, format)).to_string(), model.to_string());
    }
    assert!(written(&model, Format::Mps).contains("\n N  idle\n"));
    let lp = written(&model, Format::Lp);
    let seen: Vec<_> = lp.lines().filter(|line| !line.starts_with('\\')).collect();
    assert_eq!(seen, ["Minimize", " cost: x + 0 y", "Subject To", " none: 0 x >= 0", "End"]);
    assert_eq!(algebra(&clean(lp.replace("none: 0 x", "none: 2 x")), "none"), "none: 2 x >= 0");
}

#[test]
fn a_maximum_in_mps_is_warned_of_or_negated() {
    let model = clean("max\n gain: 3 x + 1\nst\n r: x <= 4\nend");
    for format in FORMATS {
        let warnings = Writer::new().write(&model, Vec::new(), format).unwrap();
        assert_eq!(warnings.len(), usize::from(format != Format::Lp));
        let mut text = Vec::new();
        assert!(Writer::new().minimize(true).write(&model, &mut text, format).unwrap().is_empty());
        let negated = clean(text);
        assert_eq!(
            (negated.sense(), negated.solve().unwrap().objective()),
            (Sense::Minimize, -13.0)
        );
        assert_eq!(clean(written(&negated, format)).to_string(), negated.to_string());
    }
}

#[test]
fn names_that_gcg_splits_are_warned_of() {
    let folder = tempfile::tempdir().unwrap();
    for (name, warnings) in [("cap[t-1]", 1), ("a:b", 1), ("1st", 1), ("cap[1]", 0), ("12", 0)] {
        let mut model = Model::new();
        let x = model.add_variable("x", 0..).unwrap();
        let row = model.add_constraint(name, x.at_most(1)).unwrap();
        model.set_blocks([(0, row)]).unwrap();
        let blocks = model.structure().blocks.unwrap();
        let found = Writer::new().save_blocks(&blocks, folder.path().join("a.dec")).unwrap();
        assert_eq!(found.len(), warnings, "{name}");
        assert!(found.iter().all(|warning| warning.message().contains(name)));
    }
}
