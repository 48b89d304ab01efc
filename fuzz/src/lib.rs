//! What must hold for any bytes that a reader is given.

use lp_model::Model;
use lp_model::format::{FileError, FileErrorKind, FileWarning, Format, Reader};

/// Small enough to stay fast, when a few compressed bytes expand.
const MAX_BYTES: u64 = 1 << 20;

/// The reader for every target.
pub fn reader() -> Reader {
    Reader::new().max_bytes(MAX_BYTES)
}

/// Reading gives an error that can be shown, or a model that survives every format unchanged.
pub fn read_and_write_back(name: &str, bytes: &[u8]) {
    write_back(name, reader().read(name, bytes));
}

/// The same, of what has been `read` from files whose names start with `name`.
pub fn write_back(name: &str, read: Result<(Model, Vec<FileWarning>), FileError>) {
    let (model, warnings) = match read {
        Ok(read) => read,
        Err(error) => return assert!(error.to_string().starts_with(name)),
    };
    assert!(warnings.iter().all(|warning| warning.to_string().starts_with(name)));
    for format in [Format::Mps, Format::FixedMps, Format::Lp] {
        let mut text = Vec::new();
        if let Err(error) = model.write_to(&mut text, format) {
            assert_eq!(error.kind(), FileErrorKind::Unsupported);
            continue;
        }
        let (mut again, _) = Reader::new().read("written", text.as_slice()).unwrap();
        // An objective is given a name, or another name, where the format needs that.
        again.set_objective_name(model.objective_name());
        assert_eq!((again.name(), again.to_string()), (model.name(), model.to_string()));
    }
}

/// The model that basis and decomposition files refer to.
pub fn model() -> Model {
    include_str!("../seeds/lp/plants.lp").parse().unwrap()
}
