//! The integration tests, in one binary so that they are linked once.

mod command_line;
mod manifest;
mod support;

mod lot_scheduling;

mod blocking_line;

mod job_shop;

mod flow_shop;

mod batch_maintenance;
