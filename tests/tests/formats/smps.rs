//! Two-stage SMPS problems, against their flat models written out by hand.

use lp_model::format::{FileError, FileErrorKind, Reader};
use lp_model::{Method, Model, Options};

use crate::support::{algebra, assert_fault, gzip, too_large};

const CORE: &str = "NAME shop
ROWS
 N cost
 L budget
 G need
 L room
COLUMNS
 order cost 2 budget 1
 order need 1
 rush cost 8 need 1
 rush room 1
 spare room 1
RHS
 B budget 50 need 10
 B room 30
RANGES
 R room 20
BOUNDS
 UP BND spare 40
ENDATA";
const TIME: &str = "TIME shop\nPERIODS\n order budget now\n rush need later\nENDATA";

fn read_with(time: &str, stoch: &str) -> Result<Model, FileError> {
    let read = Reader::new().read_smps("shop", CORE.as_bytes(), time.as_bytes(), stoch.as_bytes());
    read.map(|(model, _)| model)
}

fn read(sections: &str) -> Result<Model, FileError> {
    read_with(TIME, &format!("STOCH shop\n{sections}\nENDATA"))
}

#[track_caller]
fn assert_has(model: &Model, lines: &[&str], costs: &[(&str, f64)]) {
    for line in lines {
        assert_eq!(algebra(model, line.split(':').next().unwrap()), *line);
    }
    for &(name, cost) in costs {
        assert_eq!(model.cost(model.variable(name).unwrap()), cost, "{name}");
    }
}

#[test]
fn independent_numbers_give_every_combination() {
    let model = read(
        "INDEP DISCRETE\n B need 10 later 0.25\n B need 20 later 0.75\n\
         * The period may be left out.\n rush cost 4 0.5\n rush cost 12 0.5",
    );
    let model = model.unwrap();
    assert_eq!((model.constraint_count(), model.variable_count()), (9, 9));
    let rows = ["need[2]: order + rush[2] >= 10", "need[3]: order + rush[3] >= 20"];
    let costs = [("order", 2.0), ("rush[1]", 0.5), ("rush[2]", 1.5), ("rush[4]", 4.5)];
    assert_has(&model, &rows, &costs);
    let solution = model.solve_with(&Options::default().method(Method::Benders)).unwrap();
    assert!((solution.objective() - 40.0).abs() < 1e-6);
    assert!(solution.reason().ends_with("stated stages: 4 blocks under 1 linking column"));
}

#[test]
fn a_block_takes_what_it_leaves_out_from_its_first_outcome() {
    let model = read(
        "BLOCKS DISCRETE\n BL b later 0.5\n RHS need 11 room 25\n order need 0.5 room 3\n\
         BL b later 0.5\n RHS need 12\n order need 0\n spare need -1\n UP BND spare 7\n LO BND rush 1",
    );
    let model = model.unwrap();
    let rows = [
        "need[1]: 0.5 order + rush[1] >= 11",
        "need[2]: rush[2] - spare[2] >= 12",
        "room[2]: 5 <= 3 order + rush[2] + spare[2] <= 25",
    ];
    assert_has(&model, &rows, &[]);
    let bounds = |name| Some(model.bounds(model.variable(name)?)).map(|it| (it.lower, it.upper));
    assert_eq!([bounds("spare[1]"), bounds("spare[2]")], [Some((0.0, 40.0)), Some((0.0, 7.0))]);
    assert_eq!(bounds("rush[2]"), Some((1.0, f64::INFINITY)));
}

#[test]
fn a_scenario_takes_what_it_leaves_out_from_its_parent() {
    let model = read(
        "SCENARIOS\n SC dry 'ROOT' 0.5 now\n B need 11\n order cost 6\n\
         SC hot dry 0.25 later\n rush cost 4\n SC wet ROOT 0.25 later\n B cost -8",
    );
    let model = model.unwrap();
    let rows = ["need[hot]: order + rush[hot] >= 11", "need[wet]: order + rush[wet] >= 10"];
    assert_has(&model, &rows, &[("order", 5.0), ("rush[dry]", 4.0), ("rush[hot]", 1.0)]);
    assert_eq!(model.objective().constant(), 2.0);
}

#[test]
fn values_may_add_to_the_core_or_multiply_it() {
    let model = read("INDEP DISCRETE ADD\n B need 5 1\nINDEP DISCRETE MULTIPLY\n rush cost 3 1");
    assert_has(&model.unwrap(), &["need[1]: order + rush[1] >= 15"], &[("rush[1]", 24.0)]);
}

#[test]
fn other_spellings_give_the_same_model() {
    let stoch = "STOCH\nINDEP DISCRETE\n B need 10 later 0.5\n B need 20 later 0.5\nENDATA\n";
    let usual = read_with(TIME, stoch).unwrap().to_string();
    let explicit = "TIME\nPERIODS EXPLICIT\n now\n later\nROWS\n cost now\n budget now\n need later\n \
                    room later\nCOLUMNS\n order now\n rush later\n spare later\nENDATA";
    assert_eq!(read_with(explicit, stoch).unwrap().to_string(), usual);
    let others = [
        format!("\u{feff}{}", stoch.replace('\n', "\r\n")),
        stoch.replace("\n ", "\n"),
        stoch.replace('\n', "\n  "),
        stoch.replace(' ', "\t").replace("INDEP", "indep").replace("20", "2D1"),
    ];
    for other in others {
        assert_eq!(read_with(TIME, &other).unwrap().to_string(), usual, "{other}");
    }
}

#[test]
fn the_other_files_are_found_beside_the_stoch_file_or_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let stoch = "STOCH\nINDEP DISCRETE\n B need 10 0.5\n B need 20 0.5\nENDATA";
    std::fs::write(path("a.b.sto.gz"), gzip(stoch.as_bytes())).unwrap();
    std::fs::write(path("a.b.cor"), CORE).unwrap();
    std::fs::write(path("periods"), TIME).unwrap();
    let error = Model::read(path("a.b.sto.gz")).unwrap_err();
    assert!(error.message().contains("needs its time file") && error.message().contains("a.b.tim"));
    let (named, _) = Reader::new().time_file(path("periods")).open(path("a.b.sto.gz")).unwrap();
    std::fs::write(path("a.b.tim.gz"), gzip(TIME.as_bytes())).unwrap();
    assert_eq!(Model::read(path("a.b.sto.gz")).unwrap().to_string(), named.to_string());
    assert_eq!(named.constraint_count(), 5);
}

#[test]
fn what_cannot_be_read_is_refused_at_its_line() {
    use FileErrorKind::{Invalid, Unsupported};
    for (sections, kind, line, cause) in [
        ("INDEP NORMAL\n B need 10 later 2", Unsupported, 2, "only DISCRETE"),
        ("BLOCKS LINTR", Unsupported, 2, "`LINTR` cannot be read"),
        ("CHANCE", Unsupported, 2, "only INDEP, BLOCKS and SCENARIOS"),
        ("INDEP\n R room 5 1", Unsupported, 3, "random ranges"),
        ("INDEP\n rsuh need 5 1", Invalid, 3, "a column of the core file or `B`"),
        ("INDEP\n B nede 5 1", Invalid, 3, "a row of the core file"),
        ("INDEP\n B need 5 third 1", Invalid, 3, "a period of the time file"),
        ("INDEP\n B need 5", Invalid, 3, "a probability"),
        ("INDEP\n B need 5 50", Invalid, 3, "from 0 to 1"),
        ("INDEP\n B need 5,5 1", Invalid, 3, "decimal comma"),
        ("INDEP\n B need 5 0.5\n B need 6 0.25", Invalid, 3, "sum to 0.75"),
        ("INDEP\n B budget 5 1", Invalid, 3, "of the first stage"),
        ("INDEP\n UP BND order 5 1", Invalid, 3, "of the first stage"),
        ("INDEP\n B need 1e30 1", Invalid, 3, "an infinite value"),
        ("INDEP\n B need 5 1\nBLOCKS\n BL b 1\n B need 6", Invalid, 6, "another distribution"),
        ("BLOCKS\n BL b 1\n B need 5\n B need 6", Invalid, 5, "a second value"),
        ("BLOCKS\n B need 5", Invalid, 3, "expected BL"),
        ("SCENARIOS\n SC a b 1 later", Invalid, 3, "an earlier scenario"),
        ("SCENARIOS\n SC a ROOT 0.5\n SC a ROOT 0.5", Invalid, 4, "declared twice"),
    ] {
        assert_fault(&read(sections).unwrap_err(), kind, line, cause);
    }
    assert_fault(&read_with(TIME, "STOCH\nINDEP").unwrap_err(), Invalid, 2, "cut short");
    for (periods, kind, line, cause) in [
        (" order budget a\n rush need b\n spare room c", Unsupported, 5, "a third stage"),
        (" order budget a", Invalid, 4, "expected two periods"),
        (" order budget a\n rush room b", Invalid, 4, "`rush` of this period is in row `need`"),
    ] {
        let error = read_with(&format!("TIME\nPERIODS\n{periods}\nENDATA"), "STOCH\nENDATA");
        assert!(error.as_ref().is_err_and(|error| error.to_string().starts_with("shop.tim:")));
        assert_fault(&error.unwrap_err(), kind, line, cause);
    }
}

#[test]
fn too_many_scenarios_are_refused_with_their_count() {
    let hundred =
        |place: &str| -> String { (0..100).map(|it| format!(" {place} {it} 0.01\n")).collect() };
    let stoch = |places: &[&str]| {
        format!("STOCH\nINDEP\n{}ENDATA", places.iter().map(|it| hundred(it)).collect::<String>())
    };
    let read = |reader: Reader, stoch: String| {
        reader.read_smps("shop", CORE.as_bytes(), TIME.as_bytes(), stoch.as_bytes())
    };
    let many = stoch(&["B need", "B room", "rush cost", "spare cost"]);
    too_large(read(Reader::new(), many), "100000000 scenarios, and the limit is 1000000");
    let few = stoch(&["B need", "B room"]);
    too_large(read(Reader::new().max_bytes(100_000), few), "10000 scenarios, which make a model");
}
