//! Reading and writing model, basis and decomposition files.
