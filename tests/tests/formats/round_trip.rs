//! A model that is written and read back is the same, to the last bit.

use lp_model::format::{FileErrorKind, Format};
use lp_model::{Bounds, Expr, Model, Sense};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::support::{FORMATS, algebra, clean, read, written};

/// Names that a reader could take for something else, or two of which could be escaped alike.
#[rustfmt::skip]
const AWKWARD: &[&str] = &[
    "a b", "a_b", "a%20b", "a\tb", "a\nb", "a \u{a0}b", " a", "x[1]", "x{1}", "x(1)", "%%0", "%",
    "1", "1e5", "e1", "inf", "nan", "free", "End", "st", "RHS", "BND", "RNG", "obj", "ENDATA",
    "'MARKER'", "*x", "$x", "\\x", "a:b", "a+b", "a<=b", "r", "r~upper", "Øst", "日本", "\u{feff}",
    "Constant", "Constant2", "bins", "problem", "USERCUTS", ";x", "a-b",
];

fn names(count: usize) -> impl Strategy<Value = Vec<String>> {
    let letters = |letter: BoxedStrategy<char>, most| {
        vec(letter, 1..most).prop_map(|letters| letters.into_iter().collect::<String>())
    };
    let plain = || letters(proptest::char::range('a', 'z').boxed(), 8);
    let any_name = prop_oneof![
        8 => select(AWKWARD).prop_map(String::from),
        4 => letters(any::<char>().boxed(), 12),
        1 => plain().prop_map(|name| name.repeat(300)),
    ];
    let distinct = prop_oneof![btree_set(plain(), count), btree_set(any_name, count)];
    distinct.prop_map(Vec::from_iter).prop_shuffle()
}

/// Numbers that fit the twelve characters of fixed MPS, and whose differences do.
fn short_number() -> BoxedStrategy<f64> {
    (-400..400).prop_map(|eighths| f64::from(eighths) / 8.0).boxed()
}

fn any_number() -> BoxedStrategy<f64> {
    let any_size = (-1.0..1.0, -320..29).prop_map(|(digits, power)| digits * 10f64.powi(power));
    prop_oneof![short_number(), -1e3..1e3, any_size, select(&[5e-324, 0.1, 0.3, -1e29][..])].boxed()
}

fn bounds(number: BoxedStrategy<f64>) -> impl Strategy<Value = Bounds> {
    (number.clone(), number, 0..7).prop_map(|(first, second, form)| match form {
        0 => Bounds::FREE,
        1 => Bounds::from(0..),
        2 => Bounds::from(first..),
        3 => Bounds::from(..=first),
        4 => Bounds::fixed(first),
        _ => Bounds::new(first.min(second), first.max(second)),
    })
}

fn models(number: BoxedStrategy<f64>) -> impl Strategy<Value = Model> {
    (0..5usize, 0..5usize).prop_flat_map(move |(rows, columns)| {
        let sum = vec(prop_oneof![Just(0.0), number.clone()], columns);
        let variables = (names(columns), vec(bounds(number.clone()), columns));
        let constraints = (names(rows), vec((sum.clone(), bounds(number.clone())), rows));
        let sense = select(&[Sense::Minimize, Sense::Maximize][..]);
        let parts = (names(1), variables, constraints, (sense, sum, number.clone()));
        parts.prop_map(|(title, variables, constraints, (sense, costs, constant))| {
            let mut model = Model::new();
            model.set_name(&title[0]);
            let declared = variables.0.iter().zip(variables.1);
            let variables: Vec<_> =
                declared.map(|(name, bounds)| model.add_variable(name, bounds).unwrap()).collect();
            let sum = |numbers: Vec<f64>| -> Expr {
                variables.iter().zip(numbers).map(|(&var, number)| number * var).sum()
            };
            for (name, (entries, bounds)) in constraints.0.iter().zip(constraints.1) {
                let row = model.add_constraint(name, sum(entries).at_least(0)).unwrap();
                model.set_bounds(row, bounds).unwrap();
            }
            model.set_objective(sense, sum(costs) + constant).unwrap();
            model
        })
    })
}

/// All that a model holds. `Debug` spells each number exactly, and adding zero drops its sign.
fn contents(model: &Model) -> String {
    let sides = |bounds: Bounds| (bounds.lower + 0.0, bounds.upper + 0.0);
    let column = |var| {
        (model.name_of(var), sides(model.bounds(var)), model.cost(var) + 0.0, model.is_integer(var))
    };
    let row = |row| {
        let entries = model.variables().map(|var| model.coefficient(row, var) + 0.0);
        (model.name_of(row), sides(model.bounds(row)), entries.collect::<Vec<_>>())
    };
    let columns: Vec<_> = model.variables().map(column).collect();
    let rows: Vec<_> = model.constraints().map(row).collect();
    let constant = model.objective().constant() + 0.0;
    format!("{:?}", (model.name(), model.sense(), constant, columns, rows))
}

#[track_caller]
fn assert_survives(model: &Model, format: Format) {
    let text = written(model, format);
    assert_eq!(contents(&read(&text).0), contents(model), "{text}");
}

proptest! {
    #![proptest_config(Config {
        cases: 500,
        rng_seed: RngSeed::Fixed(9),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_model_survives_free_mps_and_lp(model in models(any_number())) {
        assert_survives(&model, Format::Mps);
        assert_survives(&model, Format::Lp);
    }

    #[test]
    fn a_model_of_short_numbers_survives_fixed_mps(model in models(short_number())) {
        assert_survives(&model, Format::FixedMps);
        let text = written(&model, Format::FixedMps);
        let mut data = text.lines().filter(|line| line.starts_with(' '));
        assert!(data.all(|line| line.is_ascii() && line.len() <= 36), "{text}");
    }
}

#[test]
fn integer_marks_survive_with_their_bounds() {
    let model = clean(
        "max\n gain: a + b + c + d + e\nst\n cap: a + b + c + d + e <= 9\n\
         bounds\n c free\n -2 <= e <= 5\ngenerals\n a c e\nbinaries\n d\nend",
    );
    assert_eq!(model.integer_variables().count(), 4);
    for format in FORMATS {
        assert_survives(&model, format);
        assert_eq!(clean(written(&model, format)).objective_name(), "gain");
    }
}

#[test]
fn an_edited_model_is_written_as_it_now_is() {
    let mut model = clean("min\n a + b + c\nst\n r: a + b >= 1\n s: b + c >= 2\nend");
    model.remove(model.variable("b").unwrap()).unwrap();
    model.remove(model.constraint("r").unwrap()).unwrap();
    let stock = model.add_variables("stock", ["New York"], |_| 0..=4).unwrap();
    model.set_coefficient(model.constraint("s").unwrap(), stock["New York"], 3).unwrap();
    for format in FORMATS {
        assert_survives(&model, format);
        assert_eq!(algebra(&clean(written(&model, format)), "s"), "s: c + 3 stock[New York] >= 2");
    }
}

#[test]
fn a_hand_edit_of_a_range_wins_over_our_comments() {
    let model = clean("min\n x\nst\n r: -1e15 <= x <= 0.3\n s: -0.7 <= x <= 1.1e-9\nend");
    let lp = written(&model, Format::Lp).replace("r~upper: x", "r~upper: 2 x");
    assert_eq!(algebra(&clean(lp), "r~upper"), "r~upper: 2 x <= 0.3");
    let mps = "ROWS\n G r\nCOLUMNS\n x r 1\nRANGES\n r 5\n\
               * lpmodel: the other side is exactly 0.3\nENDATA";
    assert_eq!(algebra(&clean(mps), "r"), "r: 0 <= x <= 5");
}

#[test]
fn what_a_format_would_change_is_refused_before_a_byte_is_written() {
    let mut huge = Model::new();
    huge.add_variable("x", 0.0..=1e31).unwrap();
    let crossed = clean("min\n x\nst\n r: 2 <= x <= 1\nend");
    assert_survives(&crossed, Format::Lp);
    for (model, format, cause) in [
        (&huge, Format::Mps, "1e30 or more"),
        (&huge, Format::Lp, "1e30 or more"),
        (&crossed, Format::Mps, "cross"),
        (&clean("min\n 0.1234567890123 x\nend"), Format::FixedMps, "wider than"),
    ] {
        let mut bytes = Vec::new();
        let error = model.write_to(&mut bytes, format).unwrap_err();
        assert_eq!((error.kind(), bytes.len()), (FileErrorKind::Unsupported, 0));
        assert!(error.message().contains(cause), "{error}");
    }
}
