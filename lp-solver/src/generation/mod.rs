//! The column-generation loop.

mod seam;

pub use seam::{
    Column, Ending, Fault, Generated, Interruption, Master, Mix, Offer, Pricer, Prices, Row,
};
