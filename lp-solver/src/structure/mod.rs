//! Finding block-angular structure, and predicting whether it pays.
