//! Why a model is infeasible or unbounded, and how sensitive its optimum is.
