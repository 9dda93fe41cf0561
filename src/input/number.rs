//! Numbers as people write them: `1.022,27`, `1,022.27`, `1 022,27` or `1'022.27`.

use super::DecimalMark::{self, Comma, Point};

/// What a text is worth under each decimal mark.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Reading {
    NotANumber,
    /// The same under both, as `12` is.
    Plain(f64),
    /// A number under one mark only, as `1,5` is.
    Only(DecimalMark, f64),
    /// Two different numbers, as `1,234` is.
    Either {
        point: f64,
        comma: f64,
    },
}

pub(crate) fn reading(text: &str) -> Reading {
    let text = text.trim();
    if text.len() > 400 || !text.ends_with(|c: char| c.is_ascii_digit() || c == '.') {
        return Reading::NotANumber;
    }
    match (under(text, '.', ','), under(text, ',', '.')) {
        (None, None) => Reading::NotANumber,
        (Some(point), Some(comma)) if point == comma => Reading::Plain(point),
        (Some(point), Some(comma)) => Reading::Either { point, comma },
        (Some(point), None) => Reading::Only(Point, point),
        (None, Some(comma)) => Reading::Only(Comma, comma),
    }
}

fn under(text: &str, decimal: char, grouping: char) -> Option<f64> {
    let (sign, unsigned) = text
        .strip_prefix(['-', '−', '–'])
        .map_or(("", text.strip_prefix('+').unwrap_or(text)), |rest| ("-", rest));
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let groups: Vec<&str> =
        whole.split([grouping, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']).collect();
    let grouped = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    let valid = digits(fraction)
        && groups.iter().all(|group| digits(group))
        && (groups.len() == 1 || (grouped && mantissa == unsigned));
    valid
        .then(|| format!("{sign}{}.{fraction}e{exponent}", groups.concat()).parse().ok())
        .flatten()
        .filter(|number: &f64| number.is_finite())
}

/// The mark that these texts show, if they show one and not the other.
pub(crate) fn mark_shown<'a>(texts: impl Iterator<Item = &'a str>) -> Option<DecimalMark> {
    let mut marks = texts.filter(|text| text.contains(['.', ','])).filter_map(|text| match reading(text) {
        Reading::Only(mark, _) => Some(mark),
        _ => None,
    });
    let first = marks.next()?;
    marks.all(|mark| mark == first).then_some(first)
}
