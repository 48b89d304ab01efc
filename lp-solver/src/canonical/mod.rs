//! The one optimal answer that does not depend on the method.
