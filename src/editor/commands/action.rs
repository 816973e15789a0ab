//! The curve operations as commands: their words, and the operation that each starts with.

use glam::DVec3;

use super::wording::{Wording, words};
use crate::analysis::Level;
use crate::document::{CurveObject, Design};
use crate::editor::{EditError, Editor};
use crate::numbers::round_step;
use crate::operations::Operation;
use crate::scene::Selection;
use crate::shapes::{Curve, End, Family, ShapeError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    InsertKnot,
    Refine,
    Elevate,
    Split,
    Cut,
    Join,
    Reverse,
    Close,
    Open,
    MoveSeam,
    Clamp,
    Break,
    Convert(Family),
    RemoveKnot,
    Reduce,
    Simplify,
    Rebuild,
    DeletePoint,
    Fair,
    Offset,
    Fit,
    Blend,
    Extrude,
    Revolve,
}

impl Action {
    pub fn wording(self) -> Wording {
        match self {
            Self::InsertKnot => {
                words("Insert knot", "I", "Add a knot at the cursor, or raise the multiplicity of the one there")
            }
            Self::Refine => words("Refine", "", "Add a knot in the middle of every span"),
            Self::Elevate => words("Elevate degree", "E", "Raise the degree and keep the shape"),
            Self::Split => words("Split", "S", "Cut the curve in two at the cursor, or open a closed one there"),
            Self::Cut => words("Cut at intersections", "X", "Cut the curve wherever it crosses itself or another"),
            Self::Join => words("Join", "Ctrl+J", "Make one curve of those whose ends touch"),
            Self::Reverse => words("Reverse", "R", "Turn the curve's direction round"),
            Self::Close => {
                words("Close", "", "Close the curve and keep its shape, with a new piece if the ends are apart")
            }
            Self::Open => words("Open at the seam", "", "Open a closed curve and keep its shape"),
            Self::MoveSeam => words("Move seam", "", "Start a closed curve at the cursor"),
            Self::Clamp => words("Clamp", "", "Make the curve start and end on its end points, and keep its shape"),
            Self::Break => words("Break into Béziers", "", "Make a Bézier curve of each span"),
            Self::Convert(family) => {
                let labels = [
                    "To Hermite",
                    "To Bézier",
                    "To NURBS",
                    "To uniform",
                    "To open uniform",
                    "To non-uniform",
                    "To C2 cubic",
                    "To cardinal",
                    "To Lagrange",
                ];
                words(
                    labels[family as usize],
                    "",
                    "Convert, keeping the shape: exactly if possible, else to a tolerance",
                )
            }
            Self::RemoveKnot => words("Remove knot", "Shift+I", "Remove the knot nearest to the cursor"),
            Self::Reduce => {
                words("Reduce degree", "Shift+E", "Lower the degree, keeping as close to the shape as possible")
            }
            Self::Simplify => words("Simplify…", "", "Remove every knot that a tolerance can spare"),
            Self::Rebuild => words("Rebuild…", "", "Make the nearest B-spline with a chosen count and degree"),
            Self::DeletePoint => words(
                "Delete point and refit",
                "Ctrl+Delete",
                "Remove the selected point, and move its neighbours to keep the shape",
            ),
            Self::Fair => words("Fair…", "", "Even out the curvature within a tolerance"),
            Self::Offset => words("Offset…", "", "Add a curve at a constant distance"),
            Self::Fit => words("Fit to the points…", "", "Replace the curve by a least-squares fit to its points"),
            Self::Extrude => words("Extrude…", "", "Add the surface that the curve sweeps along a straight line"),
            Self::Revolve => words("Revolve…", "", "Add the exact surface that the curve sweeps about an axis"),
            Self::Blend => words("Blend…", "", "Add a smooth curve between the ends of two selected curves"),
        }
    }

    /// Whether there is something to choose, so that even an exact result is shown before it is accepted.
    pub fn has_settings(self) -> bool {
        matches!(self, Self::Simplify | Self::Rebuild | Self::Fair | Self::Fit) || self.adds()
    }

    /// Whether it makes a new object and leaves the curve as it is.
    pub fn adds(self) -> bool {
        matches!(self, Self::Offset | Self::Blend | Self::Extrude | Self::Revolve)
    }

    /// Whether it needs no place or partner, and so applies to every selected curve.
    pub fn suits_many(self) -> bool {
        !matches!(
            self,
            Self::InsertKnot
                | Self::Split
                | Self::Join
                | Self::MoveSeam
                | Self::RemoveKnot
                | Self::DeletePoint
                | Self::Blend
        )
    }

    /// The operation with its first settings, or why the action does not apply.
    pub fn operation(self, editor: &Editor) -> Result<Operation, EditError> {
        let object = editor.editable_curve()?;
        let (curve, u) = (object.curve, editor.cursor().unwrap_or_default());
        let (count, closed) = (curve.spline().nodes.len(), curve.spline().closed);
        let refuse = |reason| Err(EditError::Unavailable(reason));
        Ok(match self {
            Self::Close if closed => return refuse("the curve is already closed"),
            Self::Open | Self::MoveSeam if !closed => return refuse("the curve is open, so it has no seam"),
            Self::Clamp | Self::Join | Self::Blend if closed => return refuse("a closed curve has no ends"),
            Self::Convert(family) if family == curve.spline().family && curve.definition().is_none() => {
                return refuse("the curve is already of this family");
            }
            Self::DeletePoint if curve.definition().is_some() => return Err(ShapeError::Defined.into()),
            Self::Extrude => {
                Operation::Extrude(DVec3::AXES[thinnest(curve)] * round_step(0.3 * curve.extent().max(1e-9)))
            }
            Self::Revolve => revolution(curve),
            Self::InsertKnot => Operation::InsertKnot(u),
            Self::Refine => Operation::Refine,
            Self::Elevate => Operation::Elevate,
            Self::Split => Operation::Split(u),
            Self::Cut => Operation::CutAtCrossings,
            Self::Join => Operation::Join(
                partner(editor.design(), &editor.selection, object)
                    .ok_or(EditError::Unavailable("there is no other open curve to join"))?,
            ),
            Self::Reverse => Operation::Reverse,
            Self::Close => Operation::Close,
            Self::Open => Operation::Open,
            Self::MoveSeam => Operation::MoveSeam(u),
            Self::Clamp => Operation::Clamp,
            Self::Break => Operation::BreakIntoBeziers,
            Self::Convert(family) => Operation::Convert(family),
            Self::RemoveKnot => Operation::RemoveKnot(
                curve.nearest_joint(u).ok_or(EditError::Unavailable("the curve has no inner knot"))?,
            ),
            Self::Reduce => Operation::Reduce,
            Self::Simplify => Operation::Simplify,
            Self::Rebuild => Operation::Rebuild(count.clamp(6, 16), 3),
            Self::DeletePoint => match Vec::from_iter(editor.selected_nodes(object.id))[..] {
                [node] => Operation::DeletePoint(node),
                _ => return refuse("select one point first"),
            },
            Self::Fair => Operation::Fair,
            Self::Offset => Operation::Offset(round_step(0.03 * curve.extent().max(1e-9))),
            Self::Fit => Operation::Fit(None, 3),
            Self::Blend => {
                let other = partner(editor.design(), &editor.selection, object);
                let other_curve = other.and_then(|index| editor.design().objects()[index].curve());
                let ends = other_curve.map_or([End::End, End::Start], |other| curve.nearest_ends(other));
                let index = other.or(editor.design().index_of(object.id)).unwrap_or_default();
                Operation::Blend(index, ends, [Level::G2; 2], [1.0; 2])
            }
        })
    }
}

/// The open curve with the nearest end: among the selected ones, if others are selected.
pub fn partner(design: &Design, selection: &Selection, object: CurveObject) -> Option<usize> {
    let is_alone = selection.objects.iter().all(|&id| id == object.id);
    let is_offered = |other: &CurveObject| {
        other.id != object.id
            && other.is_editable()
            && !other.curve.spline().closed
            && (is_alone || selection.objects.contains(&other.id))
    };
    let gap = |other: CurveObject| {
        let [own, theirs] = object.curve.nearest_ends(other.curve);
        (other.id, object.curve.end_point(own).distance(other.curve.end_point(theirs)))
    };
    design.index_of(design.visible_curves().filter(is_offered).map(gap).min_by(|a, b| a.1.total_cmp(&b.1))?.0)
}

/// The axis along which the curve is thinnest, z on a tie.
fn thinnest(curve: &Curve) -> usize {
    let size = curve.bounds().max - curve.bounds().min;
    [2, 1, 0].into_iter().min_by(|&a, &b| size[a].total_cmp(&size[b])).unwrap_or(2)
}

/// About the upright axis of the curve's plane: through the origin if the curve is close beside that, else along its side.
fn revolution(curve: &Curve) -> Operation {
    let (normal, bounds) = (thinnest(curve), curve.bounds());
    let (axis, across) = [(2, 1), (2, 0), (1, 0)][normal];
    let [low, high] = [bounds.min[across], bounds.max[across]];
    let is_beside = (low >= -0.05 * high || high <= -0.05 * low) && low.abs().min(high.abs()) <= 5.0 * curve.extent();
    let mut origin = DVec3::ZERO;
    (origin[normal], origin[across]) = (bounds.center()[normal], if is_beside { 0.0 } else { low });
    Operation::Revolve(origin, DVec3::AXES[axis], 360.0)
}
