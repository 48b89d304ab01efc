//! Column generation with your own pricing.
