//! Every branch of f(x, y) = 0, or of f = g = 0 in space, with its singular points.

mod branch;
mod linking;
mod marching;
mod sites;
mod subdivision;
mod system;

use glam::{DAffine3, DVec3};

pub use self::branch::Branch;
pub use self::linking::SingularityKind;
use self::marching::{Arc, Sample, Stop};
use self::sites::Site;
use self::subdivision::Subdivision;
use self::system::System;
use crate::analysis::{BoxTree, Chain, CurveEnd, Deviation, chains};
use crate::expression::Expression;
use crate::fitting::FitError;
use crate::nurbs::{Bounds, End, NurbsCurve};

/// About this many of the undecided cells of a site are kept to be shown.
const SHOWN_CELLS: usize = 1500;
/// An arc stops within this many of its steps from the cells that it could not enter.
const STEPS_TO_SITE: f64 = 2.0;

#[derive(Clone, Copy, Debug)]
pub struct Singularity {
    pub kind: SingularityKind,
    pub point: DVec3,
}

#[derive(Debug)]
pub struct Trace {
    system: System,
    pub branches: Vec<Branch>,
    pub singularities: Vec<Singularity>,
    /// The regions that could not be resolved, each as some of its points.
    pub doubts: Vec<Vec<DVec3>>,
    /// Whether more effort would have gone further.
    pub is_cut_short: bool,
}

/// For the start and the end of an arc, the end that it runs on into, and whether it does so smoothly.
type Partners = [Option<(CurveEnd, bool)>; 2];

impl Trace {
    /// One equation gives a curve in the plane, and two give one in space. `effort` is about the most cells to judge.
    pub fn new(equations: &[Expression], bounds: Bounds, effort: usize) -> Self {
        let system = System::new(equations, bounds);
        let Subdivision { mut regular, undecided, is_cut_short } = Subdivision::new(&system, effort);
        let sites = sites::sites(&system, undecided);

        // Between the undecided cells of a site are regular ones, in which only scraps of its branches would be found.
        let taken = |site: &Site| {
            if site.takes_branches() { site.bounds } else { Bounds::of([site.cells[0].bounds().center()]) }
        };
        let mut reaches: Vec<Bounds> = sites.iter().map(taken).collect();
        let tree = BoxTree::new(reaches.iter().copied());
        regular.retain(|cell| {
            let overlapped = tree.overlapping(cell.bounds());
            for &site in &overlapped {
                reaches[site] = reaches[site].union(cell.bounds());
            }
            overlapped.is_empty()
        });

        let mut arcs = marching::arcs(&system, &regular);
        arcs.retain(|arc| !is_pole(&system, arc));
        let mut trace =
            Self { system, branches: Vec::new(), singularities: Vec::new(), doubts: Vec::new(), is_cut_short };
        let ends_at_sites = trace.attach(&mut arcs, &sites, &reaches);
        let mut partners = vec![[None; 2]; arcs.len()];
        for (site, ends) in sites.iter().zip(&ends_at_sites) {
            trace.add_site(site, ends, &mut arcs, &mut partners);
        }
        for (index, _) in arcs.iter().enumerate().filter(|(_, arc)| arc.stops[0] == Stop::Closed) {
            partners[index] = [End::End, End::Start].map(|end| Some(((index, end), true)));
        }
        for chain in chains(&Vec::from_iter(partners.iter().map(|own| own.map(|partner| Some(partner?.0))))) {
            trace.add_branch(&chain, &arcs, &partners);
        }
        trace
    }

    /// A branch as a cubic spline under `map`, and how far that strays from it.
    pub fn spline(&self, branch: &Branch, map: DAffine3, tolerance: f64) -> Result<(NurbsCurve, Deviation), FitError> {
        branch.spline(&self.system, map, tolerance)
    }

    /// The ends that stop at each site. An arc that never leaves its site is dropped.
    fn attach(&mut self, arcs: &mut Vec<Arc>, sites: &[Site], reaches: &[Bounds]) -> Vec<Vec<CurveEnd>> {
        let tree = BoxTree::new(reaches.iter().copied());
        let sites_near =
            |sample: &Sample| tree.overlapping(Bounds::of([sample.point]).grown(STEPS_TO_SITE * sample.step));
        arcs.retain(|arc| arc.samples.iter().any(|sample| sites_near(sample).is_empty()));

        let mut ends = vec![Vec::new(); sites.len()];
        for (index, arc) in arcs.iter().enumerate() {
            for end in End::BOTH.into_iter().filter(|end| end.of(arc.stops) == Stop::Undecided) {
                let sample = running_out(arc, end);
                let is_beside = |site: &Site| {
                    !site.is_resolved()
                        && site.bounds.distance_squared(sample.point).sqrt() <= STEPS_TO_SITE * sample.step
                };
                match sites_near(&sample).into_iter().find(|&site| sites[site].takes_branches()) {
                    Some(site) => ends[site].push((index, end)),
                    None if sites.iter().any(|site| is_beside(site) && !site.is_pole(&self.system)) => {}
                    None => self.doubts.push(vec![sample.point]),
                }
            }
        }
        ends
    }

    /// Marks the site, and carries the arcs on to its point.
    fn add_site(&mut self, site: &Site, ends: &[CurveEnd], arcs: &mut [Arc], partners: &mut [Partners]) {
        if ends.is_empty() && site.is_pole(&self.system) {
            return;
        }
        if !site.is_resolved() {
            let shown = site.cells.iter().step_by(site.cells.len().div_ceil(SHOWN_CELLS) | 1);
            self.doubts.push(shown.map(|cell| cell.bounds().center()).collect());
            if ends.is_empty() {
                return;
            }
        }
        let samples: Vec<Sample> = ends.iter().map(|&(arc, end)| running_out(&arcs[arc], end)).collect();
        let point = site.point(&samples);
        let (kind, links) = linking::links(&samples, site.bounds.size());
        self.singularities.extend(kind.map(|kind| Singularity { kind, point }));
        for (&(arc, end), &sample) in ends.iter().zip(&samples) {
            match (linking::continued(sample, point), end) {
                (Some(last), End::Start) => arcs[arc].samples.insert(0, last.reversed()),
                (Some(last), End::End) => arcs[arc].samples.push(last),
                (None, _) => {}
            }
        }
        for link in links {
            let [a, b] = link.ends.map(|end| ends[end]);
            partners[a.0][a.1.of([0, 1])] = Some((b, link.is_smooth));
            partners[b.0][b.1.of([0, 1])] = Some((a, link.is_smooth));
        }
    }

    fn add_branch(&mut self, chain: &Chain, arcs: &[Arc], partners: &[Partners]) {
        let is_entered_smoothly = |(arc, end): CurveEnd| end.of(partners[arc]).is_some_and(|(_, is_smooth)| is_smooth);
        let mut links = chain.links.clone();
        let first_kink = links.iter().position(|&link| !is_entered_smoothly(link));
        links.rotate_left(first_kink.unwrap_or(0));
        let mut runs: Vec<Vec<Sample>> = Vec::new();
        for (arc, entry) in links {
            let mut samples = arcs[arc].samples.clone();
            if entry == End::End {
                samples = samples.into_iter().rev().map(Sample::reversed).collect();
            }
            match runs.last_mut().filter(|_| is_entered_smoothly((arc, entry))) {
                Some(run) => run.extend(&samples[1..]),
                None => runs.push(samples),
            }
        }
        match Branch::new(&runs, chain.is_closed, first_kink.is_none()) {
            Ok(branch) => self.branches.push(branch),
            Err(_) => self.doubts.push(vec![runs[0][0].point]),
        }
    }
}

/// The sample at an end, pointing away from the arc.
fn running_out(arc: &Arc, end: End) -> Sample {
    end.of([arc.samples[0].reversed(), arc.samples[arc.samples.len() - 1]])
}

/// Whether a denominator vanishes all along the arc, as in sin(x)/x.
fn is_pole(system: &System, arc: &Arc) -> bool {
    /// A sample is within this share of its step from the curve.
    const ACCURACY: f64 = 1e-3;
    arc.samples.iter().all(|sample| system.may_have_pole(Bounds::of([sample.point]).grown(ACCURACY * sample.step)))
}
