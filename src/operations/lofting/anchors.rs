//! Giving the sections one parameter, in which their corners and noses come at the same values.

use super::align::{FEATURE_REACH, most_detailed, outwards};
use super::section::{Feature, Section};
use crate::analysis::Approach;
use crate::fitting::{FitError, cubic_following};
use crate::numbers::steps;
use crate::nurbs::{NurbsCurve, NurbsError, Side};

/// An anchor moves by less than this share of the way to the next, so that they keep their order.
const FURTHEST: f64 = 0.45;

/// A fit starts with a span for this many of a section's, so that its samples meet them all.
const SPANS_PER_SPAN: usize = 12;

pub struct Anchors<'a> {
    sections: Vec<Section<'a>>,
    /// For each section, the shares of its length at which the anchors lie. Its ends are the first and the last.
    shares: Vec<Vec<f64>>,
    /// The common parameter of each anchor.
    parameters: Vec<f64>,
    /// Whether any section has a corner there.
    is_corner: Vec<bool>,
}

impl<'a> Anchors<'a> {
    pub fn new(curves: &'a [NurbsCurve]) -> Self {
        let sections: Vec<Section> = curves.iter().map(Section::new).collect();
        let inner = |section: &Section| {
            Vec::from_iter(section.features().into_iter().filter(|feature| feature.share > 0.0 && feature.share < 1.0))
        };
        let features: Vec<Vec<Feature>> = sections.iter().map(inner).collect();
        let leader = most_detailed(features.iter().map(Vec::len));
        let mut anchors = features.clone();
        for [index, neighbour] in outwards(leader, curves.len()) {
            if features[index].len() != features[leader].len() {
                anchors[index] = partners(&anchors[neighbour], &features[index]);
            }
        }

        let end = |share| Feature { share, is_corner: true };
        let anchors: Vec<Vec<Feature>> =
            anchors.into_iter().map(|inner| [vec![end(0.0)], inner, vec![end(1.0)]].concat()).collect();
        let places = 0..anchors[0].len();
        Self {
            parameters: places
                .clone()
                .map(|place| anchors.iter().map(|own| own[place].share).sum::<f64>() / curves.len() as f64)
                .collect(),
            is_corner: places.map(|place| anchors.iter().any(|own| own[place].is_corner)).collect(),
            shares: anchors.iter().map(|own| own.iter().map(|anchor| anchor.share).collect()).collect(),
            sections,
        }
    }

    /// The common parameters of the anchors at which no section has a corner.
    pub fn noses(&self) -> Vec<f64> {
        self.parameters.iter().zip(&self.is_corner).filter(|(_, is_corner)| !**is_corner).map(|(&u, _)| u).collect()
    }

    /// The sections themselves, with the parameter of each stretch between two anchors scaled.
    pub fn exact(&self) -> Result<Vec<NurbsCurve>, NurbsError> {
        let mut curves = Vec::new();
        for (section, shares) in self.sections.iter().zip(&self.shares) {
            let [from, to] = section.curve.domain();
            let inner = shares[1..shares.len() - 1].iter().map(|&share| section.parameter_or_knot(share));
            let cuts: Vec<f64> = [from].into_iter().chain(inner).chain([to]).collect();
            if !cuts.is_sorted_by(|a, b| a < b) {
                curves.push(section.curve.clone());
                continue;
            }
            let mut parts = Vec::new();
            for (range, common) in cuts.windows(2).zip(self.parameters.windows(2)) {
                parts.push(section.curve.trimmed([range[0], range[1]])?.with_domain_of(common[1] - common[0])?);
            }
            curves.push(NurbsCurve::chained(&parts)?);
        }
        Ok(curves)
    }

    /// Cubics by length. Each takes over the knots of the one before and adds what it needs, so they share few.
    pub fn light(&self, tolerance: f64) -> Result<Vec<NurbsCurve>, FitError> {
        let corners: Vec<usize> = (0..self.parameters.len()).filter(|&index| self.is_corner[index]).collect();
        let most_spans = self.sections.iter().map(|section| section.curve.knots().spans().count()).max().unwrap_or(1);
        let mut parts = vec![Vec::new(); self.sections.len()];
        for pair in corners.windows(2) {
            let common = &self.parameters[pair[0]..=pair[1]];
            let domain = [common[0], common[common.len() - 1]];
            let spans = ((most_spans / SPANS_PER_SPAN) as f64 * (domain[1] - domain[0])) as usize + 1;
            let mut breaks: Vec<f64> = steps(domain, spans).collect();
            for (index, section) in self.sections.iter().enumerate() {
                let shares = &self.shares[index][pair[0]..=pair[1]];
                let pace = Pace::through(common, shares, section.curve.is_periodic() && corners.len() == 2);
                let slopes = [(0, Side::After), (shares.len() - 1, Side::Before)].map(|(end, side)| {
                    let u = section.parameter(shares[end]);
                    let u = section.curve.knots().snapped_parameter(u).unwrap_or(u);
                    Approach::new(section.curve, u, side).tangent.unwrap_or_default()
                        * section.length()
                        * pace.slopes[end]
                });
                let (part, _) = cubic_following(|u| section.at(pace.at(u)), breaks, Some(slopes), tolerance)?;
                breaks = part.knots().breaks();
                parts[index].push(part);
            }
        }
        Ok(parts.iter().map(|parts| NurbsCurve::chained(parts)).collect::<Result<_, _>>()?)
    }
}

/// For each of a neighbour's anchors, the nearest feature, or else the place at the same share.
fn partners(anchors: &[Feature], features: &[Feature]) -> Vec<Feature> {
    let mut partners = Vec::new();
    for (index, anchor) in anchors.iter().enumerate() {
        let before = index.checked_sub(1).map_or(0.0, |index| anchors[index].share);
        let after = anchors.get(index + 1).map_or(1.0, |next| next.share);
        let reach = FEATURE_REACH.min(FURTHEST * (anchor.share - before).min(after - anchor.share));
        let gap = |feature: &&Feature| (feature.share - anchor.share).abs();
        let nearest = features.iter().filter(|feature| gap(feature) <= reach).min_by(|a, b| gap(a).total_cmp(&gap(b)));
        partners.push(nearest.copied().unwrap_or(Feature { is_corner: false, ..*anchor }));
    }
    partners
}

/// A rising C1 function through some values. A jump in its slope would crease the surface.
struct Pace<'a> {
    parameters: &'a [f64],
    values: &'a [f64],
    slopes: Vec<f64>,
}

impl<'a> Pace<'a> {
    /// Harmonic means of the chords' slopes keep it rising (Fritsch and Butland).
    fn through(parameters: &'a [f64], values: &'a [f64], is_loop: bool) -> Self {
        let chords: Vec<f64> = parameters
            .windows(2)
            .zip(values.windows(2))
            .map(|(u, value)| (value[1] - value[0]) / (u[1] - u[0]))
            .collect();
        let [first, last] = [chords[0], chords[chords.len() - 1]];
        let beyond = if is_loop { [last, first] } else { [first, last] };
        let padded = [&beyond[..1], &chords, &beyond[1..]].concat();
        Self {
            parameters,
            values,
            slopes: padded.windows(2).map(|pair| 2.0 / (pair[0].recip() + pair[1].recip())).collect(),
        }
    }

    fn at(&self, u: f64) -> f64 {
        let next = self.parameters.partition_point(|&own| own <= u).clamp(1, self.parameters.len() - 1);
        let width = self.parameters[next] - self.parameters[next - 1];
        let t = (u - self.parameters[next - 1]) / width;
        let [from, to] = [self.values[next - 1], self.values[next]];
        let lean =
            (self.slopes[next - 1] * width - (to - from)) * (1.0 - t) - (self.slopes[next] * width - (to - from)) * t;
        (from * (1.0 - t) + to * t + t * (1.0 - t) * lean).clamp(from, to)
    }
}
