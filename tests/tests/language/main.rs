//! The modelling language, seen from outside.

mod forms;
