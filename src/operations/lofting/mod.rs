//! From curves as they were drawn to the surface that was meant to pass through them.

mod align;
mod anchors;
mod check;
mod order;
mod section;
#[cfg(test)]
mod tests;

use glam::DVec3;

pub use self::order::spatial_order;

use self::align::{aligned, have_same_knots};
use self::anchors::Anchors;
use self::section::{Section, apart};
use super::{Aid, Inputs, OperationError, Product, skinning, unfit};
use crate::analysis::{Approach, Deviation, Locator};
use crate::nurbs::{Along, Knots, NurbsCurve, NurbsError, NurbsSurface, Side, Skin};

/// A seam that is moved to within this share of the length of a corner or a nose lands on it.
const SEAM_SNAP: f64 = 0.02;

/// A net with a span below this share of its domain is too uneven to work with.
const SLIVER: f64 = 1e-3;

/// Weights that agree to this share blend without distortion.
const LIKE_WEIGHTS: f64 = 1e-6;

#[derive(Clone, Copy, Default)]
pub struct Plan<'a> {
    pub is_straight: bool,
    pub is_closed: bool,
    /// For each section, how far its seam is from the usual place, as a share of its length.
    pub seams: &'a [f64],
    /// The sections that run against the usual way.
    pub reversed: &'a [usize],
    /// Without it the net is exact wherever it can be.
    pub tolerance: Option<f64>,
}

/// The inputs as they would be taken without any adjustment. The closed ones are periodic.
fn usual_sections(inputs: &Inputs) -> Result<Vec<NurbsCurve>, OperationError> {
    let mut forms = Vec::new();
    for curve in inputs.curves()? {
        forms.push(curve.periodic_form()?.looped_if_its_ends_meet());
    }
    Ok(aligned(&forms)?)
}

/// The entry of [`Plan::seams`] that puts a section's seam nearest to a point.
pub fn seam_share(inputs: &Inputs, section: usize, point: DVec3) -> Option<f64> {
    let curve = usual_sections(inputs).ok()?.into_iter().nth(section).filter(NurbsCurve::is_periodic)?;
    Some(Section::new(&curve).share_of(Locator::new(&curve).closest(point).u))
}

impl Plan<'_> {
    pub fn loft(self, inputs: &Inputs) -> Result<Product, OperationError> {
        let count = inputs.objects.len();
        if self.is_closed && count < 3 {
            return Err(unfit("a closed loft takes three curves or more"));
        }
        if self.seams.len() > count || self.reversed.iter().any(|&index| index >= count) {
            return Err(unfit("the seams or directions name more sections than there are"));
        }
        let mut sections = usual_sections(inputs)?;
        for (index, section) in sections.iter_mut().enumerate() {
            *section = self.adjusted(index, section)?;
        }

        let anchors = Anchors::new(&sections);
        let is_compatible = have_same_knots(&sections);
        let exact_sections = if is_compatible { sections.clone() } else { anchors.exact()? };
        let noses = if is_compatible { Vec::new() } else { anchors.noses() };
        let skin = if self.is_straight { Skin::Straight } else { Skin::Smooth };
        let distorts = count > 2 && !self.is_straight && !have_like_weights(&sections, is_compatible);

        let mut light_sections = None;
        if let Some(tolerance) = self.tolerance.filter(|_| !is_compatible || distorts) {
            let light = anchors.light(tolerance)?;
            let [exact_knots, light_knots] =
                [&exact_sections, &light].map(|all| Knots::common(all.iter().map(NurbsCurve::knots)));
            let exact_knots = exact_knots?;
            let has_sliver = exact_knots.breaks().windows(2).any(|pair| pair[1] - pair[0] < SLIVER);
            if distorts || has_sliver || !noses.is_empty() || light_knots?.values().len() < exact_knots.values().len() {
                light_sections = Some(light);
            }
        }
        let mut solved = NurbsSurface::lofted(light_sections.as_ref().unwrap_or(&exact_sections), skin, self.is_closed);
        if matches!(solved, Err(NurbsError::Weight { .. })) {
            // The deviation then tells the tolerance that is needed.
            solved =
                NurbsSurface::lofted(light_sections.insert(anchors.light(inputs.tolerance())?), skin, self.is_closed);
        }
        let (mut surface, stations) = solved?;
        let mut swellings = check::swellings(&surface, &stations);
        if !swellings.is_empty() && skin == Skin::Smooth {
            let sections = light_sections.as_ref().unwrap_or(&exact_sections);
            match NurbsSurface::lofted(sections, Skin::Taut, self.is_closed) {
                Ok((taut, _)) if check::swellings(&taut, &stations).is_empty() => surface = taut,
                Ok(_) | Err(_) => swellings.clear(),
            }
        }
        let mut product = skinning::skin(Ok(surface.clone()))?;
        if !swellings.is_empty() && skin == Skin::Smooth {
            product.warn(
                "the sections are unevenly spaced, so the surface is only G1 across them; at G2 it would swell",
                swellings,
            );
        }
        if light_sections.is_some() {
            for (section, &v) in sections.iter().zip(&stations) {
                let on_surface = surface.isocurve(Along::U, v, Side::After)?;
                product.deviation = product.deviation.wider(Deviation::between(section, &on_surface));
            }
        }
        check::check(&surface, &stations, if light_sections.is_some() { &[] } else { &noses }, &mut product);
        for (input, section) in sections.iter().enumerate() {
            let start = Approach::new(section, section.domain()[0], Side::After);
            let direction = start.tangent.unwrap_or_default();
            product.aids.push(Aid::Seam { input, point: start.jet[0], direction, slides: section.is_periodic() });
        }
        Ok(product)
    }

    fn adjusted(self, index: usize, curve: &NurbsCurve) -> Result<NurbsCurve, NurbsError> {
        let mut curve = curve.clone();
        if let Some(&share) = self.seams.get(index).filter(|share| **share != 0.0 && curve.is_periodic()) {
            let section = Section::new(&curve);
            let near = section.features().into_iter().find(|feature| apart(feature.share, share) <= SEAM_SNAP);
            let restarted =
                section.starting_at(section.parameter_or_knot(near.map_or(share, |feature| feature.share)))?;
            drop(section);
            curve = restarted;
        }
        if self.reversed.contains(&index) { curve.reversed() } else { Ok(curve) }
    }
}

fn have_like_weights(sections: &[NurbsCurve], is_compatible: bool) -> bool {
    let ratios = |curve: &NurbsCurve| Vec::from_iter(curve.weights().iter().map(|weight| weight / curve.weights()[0]));
    let first = ratios(&sections[0]);
    let is_like =
        |curve: &NurbsCurve| ratios(curve).iter().zip(&first).all(|(a, b)| (a / b - 1.0).abs() <= LIKE_WEIGHTS);
    sections.iter().all(|curve| !curve.is_rational()) || (is_compatible && sections.iter().all(is_like))
}
