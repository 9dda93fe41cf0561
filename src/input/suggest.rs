//! Remedies for a misspelled word.

/// The choice that `word` is most likely a misspelling of.
pub(crate) fn nearest<'a>(word: &str, choices: &[&'a str]) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(100).collect();
    let scored = choices.iter().map(|&c| (strsim::jaro_winkler(&word, &c.to_lowercase()), c));
    let (score, best) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (score >= 0.85).then_some(best)
}

/// "did you mean …?" where a choice is near, else the list of choices.
pub(crate) fn suggest(word: &str, choices: &[&str]) -> String {
    const LISTED: usize = 20;
    if let Some(choice) = nearest(word, choices) {
        return format!("did you mean `{choice}`?");
    }
    let more = if choices.len() > LISTED { ", …" } else { "" };
    format!("use one of: {}{more}", choices[..choices.len().min(LISTED)].join(", "))
}
