//! The volume that a set of points dominates.

use super::pareto::Values;

/// The volume between the points and `reference`, which has one to four coordinates.
/// A point that is not below the reference in every coordinate adds nothing.
pub(crate) fn hypervolume(points: impl IntoIterator<Item = Values>, reference: &[f64]) -> f64 {
    // An unused dimension runs from 0 to 1, which leaves the volume as it is.
    let corner: Values = std::array::from_fn(|k| reference.get(k).copied().unwrap_or(1.0));
    let mut points: Vec<Values> =
        points.into_iter().filter(|point| point.iter().zip(&corner).all(|(x, limit)| x < limit)).collect();
    points.sort_by(|a, b| a[2].total_cmp(&b[2]));
    let mut floors: Vec<f64> = points.iter().map(|point| point[3]).chain([corner[3]]).collect();
    floors.sort_by(f64::total_cmp);
    floors.dedup();
    let slab = |pair: &[f64]| {
        (pair[1] - pair[0]) * volume(points.iter().filter(|point| point[3] <= pair[0]), &corner)
    };
    floors.windows(2).map(slab).sum::<f64>() + 0.0
}

/// The volume in the first three coordinates, of points in ascending order of the third.
fn volume<'a>(points: impl Iterator<Item = &'a Values>, corner: &Values) -> f64 {
    let mut stairs: Vec<[f64; 2]> = Vec::new();
    points.map(|point| added_area(&mut stairs, point, corner) * (corner[2] - point[2])).sum()
}

/// Adds a point to a staircase that descends from left to right.
fn added_area(stairs: &mut Vec<[f64; 2]>, &[x, y, ..]: &Values, corner: &Values) -> f64 {
    let from = stairs.partition_point(|step| step[0] <= x);
    let mut height = from.checked_sub(1).map_or(corner[1], |before| stairs[before][1]);
    if height <= y {
        return 0.0;
    }
    let (mut area, mut left, mut to) = (0.0, x, from);
    while let Some(step) = stairs.get(to).filter(|step| step[1] >= y) {
        area += (step[0] - left) * (height - y);
        (left, height, to) = (step[0], step[1], to + 1);
    }
    area += (stairs.get(to).map_or(corner[0], |step| step[0]) - left) * (height - y);
    stairs.splice(from..to, [[x, y]]);
    area
}
