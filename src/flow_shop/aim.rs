//! Weighted sums of the objectives, each facing one part of a front.

use std::ops::RangeInclusive;

use super::compact::{Archive, Compact, Prices};
use crate::search::pareto::{Values, scaled};

#[derive(Debug, Clone)]
pub(super) struct Aim {
    pub weights: Values,
    pub prices: Prices,
    /// A plan that costs more cannot improve this part of the front.
    pub worth_below: Option<f64>,
    /// The values of the first objective in this part.
    pub stretch: RangeInclusive<f64>,
}

impl Aim {
    /// Weighs the objectives as `shares` says, each in units of its range in the archive.
    pub fn blend(shop: &Compact, archive: &Archive, shares: Values) -> Aim {
        let (low, high) = archive.extent();
        let range = |k: usize| (high[k] - low[k]).max(0.01 * high[k].abs());
        let weights: Values =
            std::array::from_fn(|k| if range(k) > 0.0 { shares[k] / range(k) } else { shares[k] });
        Aim { weights, prices: shop.weighted(&weights), worth_below: None, stretch: low[0]..=high[0] }
    }

    /// One objective, with the others only to break ties.
    pub fn extreme(shop: &Compact, archive: &Archive, objective: usize) -> Aim {
        let aim = Aim::blend(shop, archive, std::array::from_fn(|k| if k == objective { 1.0 } else { 1e-6 }));
        let best = archive
            .entries()
            .iter()
            .map(|entry| entry.0)
            .min_by(|a, b| a[objective].total_cmp(&b[objective]));
        Aim { stretch: best.map_or(aim.stretch.clone(), |best| best[0]..=best[0]), ..aim }
    }

    /// Faces the chord over a stretch of a front of two objectives. The front runs from 0 to 1.
    pub fn window(shop: &Compact, archive: &Archive, centre: f64, width: f64) -> Aim {
        let (entries, extent) = (archive.entries(), archive.extent());
        if entries.len() < 2 {
            return Aim::blend(shop, archive, [1.0 - centre, centre, 0.0, 0.0]);
        }
        let before = |place: f64| entries.partition_point(|entry| along(&entry.0, &extent) < place);
        let from = before(centre - width / 2.0).saturating_sub(1).min(entries.len() - 2);
        let to = before(centre + width / 2.0).clamp(from + 1, entries.len() - 1);
        let chord = Aim::chord(shop, &entries[from].0, &entries[to].0);
        let [first, second, ..] = chord.weights;
        let corners = entries[from..=to].windows(2).map(|pair| first * pair[1].0[0] + second * pair[0].0[1]);
        Aim { worth_below: corners.reduce(f64::max), ..chord }
    }

    /// The weights that make two points of a front of two objectives cost the same.
    pub fn chord(shop: &Compact, left: &Values, right: &Values) -> Aim {
        let weights = [left[1] - right[1], right[0] - left[0], 0.0, 0.0];
        Aim { weights, prices: shop.weighted(&weights), worth_below: None, stretch: left[0]..=right[0] }
    }
}

/// Where a point lies on a front of two objectives with this extent, from 0 to 1.
pub(super) fn along(values: &Values, (low, high): &(Values, Values)) -> f64 {
    let point = scaled(values, low, high);
    (point[0] + 1.0 - point[1]) / 2.0
}
