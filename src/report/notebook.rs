//! evcxr's display protocol, the only printing outside the command line.

/// Sends one representation of a value to the notebook.
pub(super) fn display(mime_type: &str, content: &str) {
    // A user's text must not be able to end the block early.
    let content = content.replace("EVCXR_END_CONTENT", "EVCXR&#95;END_CONTENT");
    println!("EVCXR_BEGIN_CONTENT {mime_type}\n{}\nEVCXR_END_CONTENT", content.trim_end());
}
