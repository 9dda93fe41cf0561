//! Dates and times as price files write them.

use jiff::Timestamp;
use jiff::civil::{Date, DateTime};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum When {
    /// With an offset.
    Instant(Timestamp),
    /// On some local clock.
    Civil(DateTime),
    /// A minute of any day.
    OfDay(i64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Unread {
    NotATime,
    /// Such as `01/02/2024`.
    DayOrMonthFirst,
}

pub(super) fn parse(text: &str, day_first: Option<bool>) -> Result<When, Unread> {
    let text = text.trim();
    if text.len() > 60 || !text.bytes().any(|byte| byte.is_ascii_digit()) {
        return Err(Unread::NotATime);
    }
    if let Some(minute) = minute_of_day(text) {
        return Ok(When::OfDay(minute));
    }
    // jiff would take a bare 20240115 for a date, and it may as well be a value.
    if text.get(4..5) == Some("-") {
        let iso =
            text.strip_suffix(" UTC").map_or_else(|| text.replace(" +", "+"), |civil| format!("{civil}Z"));
        if let Ok(when) = iso.parse().map(When::Instant).or_else(|_| iso.parse().map(When::Civil)) {
            return Ok(when);
        }
    }
    let clock_from =
        text.find(':').map(|colon| text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let (day, clock) = text.split_at(clock_from.unwrap_or(text.len()));
    let minute = if clock.is_empty() { Some(0) } else { minute_of_day(clock) }.ok_or(Unread::NotATime)?;
    let civil = date(day.trim_end_matches([' ', ',', 'T']), day_first)?.at(0, 0, 0, 0);
    civil.checked_add(jiff::SignedDuration::from_mins(minute)).map(When::Civil).or(Err(Unread::NotATime))
}

/// `6:00`, `06:00:00`, `6:00 PM`, or `24:00` for the end of the day.
fn minute_of_day(text: &str) -> Option<i64> {
    let text = text.to_ascii_lowercase();
    let (clock, half) = [("am", 0), ("pm", 12)]
        .into_iter()
        .find_map(|(suffix, half)| Some((text.strip_suffix(suffix)?, Some(half))))
        .unwrap_or((&text, None));
    let parts: Vec<u8> = clock.trim().split(':').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let (&[hour, minute] | &[hour, minute, 0]) = &parts[..] else { return None };
    let total = i64::from(half.map_or(hour, |half| hour % 12 + half)) * 60 + i64::from(minute);
    (minute < 60 && total <= 1440 && (half.is_none() || hour <= 12)).then_some(total)
}

fn date(text: &str, day_first: Option<bool>) -> Result<Date, Unread> {
    // jiff's %Y also takes two digits, for a year of the first century.
    let read = |format: &str| Date::strptime(format, text).ok().filter(|date| date.year() >= 1900);
    if let Some(date) = [
        "%d.%m.%Y",
        "%d.%m.%y",
        "%Y/%m/%d",
        "%Y-%m-%d",
        "%b %d, %Y",
        "%B %d, %Y",
        "%d %b %Y",
        "%d %B %Y",
        "%d-%b-%Y",
        "%d-%b-%y",
    ]
    .into_iter()
    .find_map(read)
    {
        return Ok(date);
    }
    let [european, american] = [["%d/%m/%Y", "%d-%m-%Y", "%d/%m/%y"], ["%m/%d/%Y", "%m-%d-%Y", "%m/%d/%y"]]
        .map(|formats| formats.into_iter().find_map(read));
    match (european, american, day_first) {
        (Some(date), _, Some(true)) | (_, Some(date), Some(false)) => Ok(date),
        (None, None, _) | (_, _, Some(_)) => Err(Unread::NotATime),
        (Some(a), Some(b), None) if a == b => Ok(a),
        _ => Err(Unread::DayOrMonthFirst),
    }
}

/// Whether the day comes first, if one of the texts can be read in only one way.
pub(super) fn order_shown<'a>(texts: impl Iterator<Item = &'a str>) -> Option<bool> {
    let mut readings = texts
        .filter(|text| parse(text, None) == Err(Unread::DayOrMonthFirst))
        .map(|text| [true, false].map(|order| parse(text, Some(order)).is_ok()));
    readings.find(|[european, american]| european != american).map(|[european, _]| european)
}
