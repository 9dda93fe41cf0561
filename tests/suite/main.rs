//! The integration tests, in one binary so that they are linked once.

mod support;

// lot-scheduling

// blocking-line

// job-shop

// flow-shop

// batch-maintenance
