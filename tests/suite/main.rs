//! The integration tests, in one binary so that they are linked once.

mod bills;
mod command_line;
mod manifest;
mod paper_folders;
mod spoiled_files;
mod spreadsheets;
mod studies;
mod support;

mod lot_scheduling;

mod blocking_line;

mod job_shop;

mod flow_shop;

mod batch_maintenance;
