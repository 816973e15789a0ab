//! `knotwork edit`.

use glam::{DAffine3, DMat3, DVec3};

use super::failure::{Failure, complain};
use super::subject::Subject;
use super::values::number;
use crate::analysis::Level;
use crate::document::Design;
use crate::numbers::brief;
use crate::nurbs::Along;
use crate::operations::{Operation, OperationError, Outcome, Skin, SurfaceEdit};
use crate::shapes::{End, Family, PatchFamily, ShapeError};

#[derive(Clone, Copy, Debug, clap::Subcommand)]
#[command(subcommand_value_name = "OPERATION", subcommand_help_heading = "Operations")]
pub enum Edit {
    /// Add a knot at U, or raise its multiplicity
    InsertKnot(At),
    /// Remove one copy of the knot at U
    RemoveKnot(At),
    /// Add a knot in the middle of every span
    Refine,
    /// Raise the degree by one
    Elevate,
    /// Lower the degree by one
    Reduce,
    /// Cut the curve in two at U, or open a closed one there
    Split(At),
    /// Cut the curve wherever it crosses itself or another
    Cut,
    /// Join the curve to another whose end it touches
    Join { other: usize },
    /// Turn the direction round
    Reverse,
    /// Close the curve, with a new piece if its ends are apart
    Close,
    /// Open a closed curve at its seam
    Open,
    /// Start a closed curve at U
    MoveSeam(At),
    /// Make the curve start and end on its end points
    Clamp,
    /// Make a Bézier curve of each span
    Break,
    /// Keep the shape in another family: a kind of the file format, uniform or open-uniform
    To {
        #[arg(value_parser = kind)]
        kind: Kind,
    },
    /// Remove every knot that the tolerance can spare
    Simplify,
    /// Make the nearest B-spline with even knots
    Rebuild {
        points: usize,
        #[arg(default_value_t = 3)]
        degree: usize,
    },
    /// Fit a B-spline to the curve's points, with as few as the tolerance allows unless POINTS is given
    Fit {
        points: Option<usize>,
        #[arg(long, default_value_t = 3)]
        degree: usize,
    },
    /// Remove a point, and move those near it to keep the shape
    DeletePoint { point: usize },
    /// Even out the curvature as far as the tolerance allows
    Fair,
    /// Move the curve a constant distance to its left
    Offset(Amount),
    /// Bring the joint at U to C0, G1, C1, G2 or C2
    Match(Joint),
    /// Match the joint at U, and hold it so through later edits
    Pin(Joint),
    /// Let the joint at U go
    Unpin(At),
    /// Add a curve between the nearest ends of this curve and another
    Blend {
        other: usize,
        /// G0, G1 or G2
        #[arg(value_parser = Level::parse)]
        level: Level,
        /// The level at the other curve, if it differs
        #[arg(value_parser = Level::parse)]
        other_level: Option<Level>,
        /// How far the blend runs straight on from each end
        #[arg(long, default_value = "1", value_parser = number)]
        bulge: f64,
    },
    /// Bring the place at U to a point
    Bend {
        #[command(flatten)]
        at: At,
        #[command(flatten)]
        to: Vector,
    },
    /// Move the object
    Move(Vector),
    /// Turn the object about the z axis, in degrees
    Rotate(Amount),
    /// Scale the object about the origin
    Scale(Amount),
    /// Change the sign of one coordinate
    Mirror { coordinate: Axis },
    /// Add this much of y to x
    Shear(Amount),
    /// Add the surface that the curve sweeps along a vector
    Extrude(Vector),
    /// Add the surface that the curve sweeps about an axis through the origin
    Revolve {
        axis: Axis,
        #[arg(default_value = "360", allow_hyphen_values = true, value_parser = number)]
        degrees: f64,
    },
    /// Add the surface through all the curves, in their order; through two it is ruled
    Loft,
    /// Add the Coons patch inside the four curves
    Coons,
    /// Add the curve on a surface where the parameter is U
    Isocurve(At),
    /// Move the nearest edge of a surface to continue another at C0, G1 or C1
    MatchEdge {
        other: usize,
        #[arg(value_parser = Level::parse)]
        level: Level,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Curve(Family),
    Surface(PatchFamily),
}

#[derive(Clone, Copy, Debug, clap::Args)]
pub struct At {
    #[arg(allow_hyphen_values = true, value_parser = number)]
    u: f64,
}

#[derive(Clone, Copy, Debug, clap::Args)]
pub struct Amount {
    #[arg(allow_hyphen_values = true, value_parser = number)]
    amount: f64,
}

#[derive(Clone, Copy, Debug, clap::Args)]
pub struct Joint {
    #[command(flatten)]
    at: At,
    #[arg(value_parser = Level::parse)]
    level: Level,
}

#[derive(Clone, Copy, Debug, clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Vector {
    #[arg(value_parser = number)]
    x: f64,
    #[arg(value_parser = number)]
    y: f64,
    #[arg(value_parser = number, default_value = "0")]
    z: f64,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Axis {
    X,
    Y,
    Z,
}

fn kind(text: &str) -> Result<Kind, String> {
    let text = text.to_lowercase().replace('é', "e");
    let named = Family::ALL.into_iter().find(|family| family.name().to_lowercase().replace(' ', "-") == text);
    let patch = PatchFamily::ALL.into_iter().find(|family| family.kind() == text).map(Kind::Surface);
    let known = || {
        format!(
            "expected hermite, bezier, bspline, uniform, open-uniform, nurbs, cubic, cardinal, lagrange, {}",
            PatchFamily::ALL.map(PatchFamily::kind).join(", ")
        )
    };
    Family::of_kind(&text).or(named).map(Kind::Curve).or(patch).ok_or_else(known)
}

impl Edit {
    fn on_surface(self, along: Along) -> Option<SurfaceEdit> {
        Some(match self {
            Self::InsertKnot(at) => SurfaceEdit::InsertKnot(along, at.u),
            Self::Elevate => SurfaceEdit::Elevate(along),
            Self::Split(at) => SurfaceEdit::Split(along, at.u),
            Self::Reverse => SurfaceEdit::Reverse(along),
            Self::Isocurve(at) => SurfaceEdit::Isocurve(along, at.u),
            Self::To { kind: Kind::Surface(family) } => SurfaceEdit::Convert(family),
            _ => return None,
        })
    }

    fn apply(
        self,
        design: &mut Design,
        index: usize,
        along: Along,
        tolerance: Option<f64>,
    ) -> Result<Outcome, OperationError> {
        let object = &design.objects()[index];
        let (id, on_surface) = (object.id, self.on_surface(along));
        match (
            self.operation(design, index).filter(|_| object.curve().is_some() || on_surface.is_none()),
            on_surface,
            self,
        ) {
            (Some(operation), ..) => design.apply(index, operation, tolerance),
            (_, Some(edit), _) => design.edit_surface(id, edit),
            (.., Self::MatchEdge { other, level }) => {
                let site = design.objects().get(other).and_then(|other| design.nearest_edges([other.id, id]));
                design.match_edge(site.ok_or(ShapeError::Unfit("matching an edge takes two surfaces"))?, level)
            }
            _ => {
                let curves: Vec<_> = design.visible_curves().map(|curve| curve.id).collect();
                design.add_skin(if matches!(self, Self::Coons) { Skin::Coons } else { Skin::Loft }, &curves)
            }
        }
    }

    fn operation(self, design: &Design, index: usize) -> Option<Operation> {
        let vector = |Vector { x, y, z }| DVec3::new(x, y, z);
        let linear = |matrix| Operation::Transform(DAffine3::from_mat3(matrix));
        Some(match self {
            Self::To { kind: Kind::Surface(_) }
            | Self::Loft
            | Self::Coons
            | Self::Isocurve(_)
            | Self::MatchEdge { .. } => return None,
            Self::Extrude(by) => Operation::Extrude(vector(by)),
            Self::Revolve { axis, degrees } => Operation::Revolve(DVec3::ZERO, DVec3::AXES[axis as usize], degrees),
            Self::InsertKnot(at) => Operation::InsertKnot(at.u),
            Self::RemoveKnot(at) => Operation::RemoveKnot(at.u),
            Self::Refine => Operation::Refine,
            Self::Elevate => Operation::Elevate,
            Self::Reduce => Operation::Reduce,
            Self::Split(at) => Operation::Split(at.u),
            Self::Cut => Operation::CutAtCrossings,
            Self::Join { other } => Operation::Join(other),
            Self::Reverse => Operation::Reverse,
            Self::Close => Operation::Close,
            Self::Open => Operation::Open,
            Self::MoveSeam(at) => Operation::MoveSeam(at.u),
            Self::Clamp => Operation::Clamp,
            Self::Break => Operation::BreakIntoBeziers,
            Self::To { kind: Kind::Curve(family) } => Operation::Convert(family),
            Self::Simplify => Operation::Simplify,
            Self::Rebuild { points, degree } => Operation::Rebuild(points, degree),
            Self::Fit { points, degree } => Operation::Fit(points, degree),
            Self::DeletePoint { point } => Operation::DeletePoint(point),
            Self::Fair => Operation::Fair,
            Self::Offset(by) => Operation::Offset(by.amount),
            Self::Match(joint) => Operation::Match(joint.at.u, joint.level),
            Self::Pin(joint) => Operation::Pin(joint.at.u, Some(joint.level)),
            Self::Unpin(at) => Operation::Pin(at.u, None),
            Self::Blend { other, level, other_level, bulge } => {
                let curve = |index: usize| design.objects().get(index)?.curve();
                let pair = curve(index).zip(curve(other));
                let ends = pair.filter(|_| other != index).map_or([End::End, End::Start], |(a, b)| a.nearest_ends(b));
                Operation::Blend(other, ends, [level, other_level.unwrap_or(level)], [bulge; 2])
            }
            Self::Bend { at, to } => Operation::Bend(at.u, vector(to)),
            Self::Move(by) => Operation::Transform(DAffine3::from_translation(vector(by))),
            Self::Rotate(by) => linear(crate::numbers::turn(DVec3::Z, by.amount)),
            Self::Scale(by) => linear(DMat3::IDENTITY * by.amount),
            Self::Mirror { coordinate } => {
                linear(DMat3::from_diagonal(DVec3::ONE - 2.0 * DVec3::AXES[coordinate as usize]))
            }
            Self::Shear(by) => linear(DMat3::from_cols(DVec3::X, DVec3::new(by.amount, 1.0, 0.0), DVec3::Z)),
        })
    }

    /// Whether the operation names a place or a partner, which only means something for one object.
    fn needs_one_object(self) -> bool {
        use Edit::*;
        matches!(self, InsertKnot(_) | RemoveKnot(_) | Split(_) | MoveSeam(_) | DeletePoint { .. } | Bend { .. })
            || matches!(
                self,
                Join { .. } | Blend { .. } | Match(_) | Pin(_) | Unpin(_) | Isocurve(_) | MatchEdge { .. }
            )
    }
}

/// Applies the operation to the chosen object, or to each that it suits.
pub fn run(subject: Subject, edit: Edit, along: Along, tolerance: Option<f64>) -> Result<Design, Failure> {
    let is_for_all = matches!(edit, Edit::Loft | Edit::Coons);
    let indices: Vec<usize> =
        subject.objects().map(|(index, _)| index).take(if is_for_all { 1 } else { usize::MAX }).collect();
    if indices.is_empty() || (edit.needs_one_object() && indices.len() > 1) {
        return Err(Failure::Refused(format!("the file has {} objects; choose one with --object", indices.len())));
    }
    let mut design = subject.design;
    // Moved one by one, each curve would drag its pinned neighbours along before their own turn.
    let is_rigid = matches!(edit.operation(&design, 0), Some(Operation::Transform(_))) && indices.len() > 1;
    let before = design.clone();
    design.pins.retain(|_| !is_rigid);
    let mut passed_over = Vec::new();
    for &index in &indices {
        let outcome = match edit.apply(&mut design, index, along, tolerance) {
            Ok(outcome) => outcome,
            Err(error) if error.tolerance_needed().is_some() => {
                return Err(Failure::Refused(format!("object {index}: {error}; allow that with --tolerance")));
            }
            Err(error) => {
                passed_over.push(format!("object {index}: {error}"));
                continue;
            }
        };
        outcome.warnings.iter().for_each(|warning| complain(&format!("warning: object {index}: {warning}")));
        if outcome.deviation() > 0.0 {
            complain(&format!(
                "object {index}: largest deviation {} {}",
                brief(outcome.deviation()),
                design.units().symbol()
            ));
        }
    }
    if let Some(first) = passed_over.first() {
        if passed_over.len() == indices.len() || is_rigid {
            return Err(Failure::Refused(first.clone()));
        }
        complain(&format!("warning: {} of the objects stayed as they were, first {first}", passed_over.len()));
    }
    if is_rigid {
        design.pins.clone_from(&before.pins);
        design.keep_pins(&before).iter().for_each(|warning| complain(&format!("warning: {warning}")));
    }
    Ok(design)
}
