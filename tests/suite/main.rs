//! The integration tests, in one binary so that they are linked once.

mod support;

mod lot_scheduling;

// blocking-line

// job-shop

// flow-shop

// batch-maintenance
