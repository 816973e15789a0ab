//! The curve operations as commands: their words, and the operation that each starts with.

use super::command::{Wording, words};
use super::{EditError, Editor};
use crate::analysis::Level;
use crate::document::{Design, Object};
use crate::numbers::round_step;
use crate::operations::Operation;
use crate::scene::Selection;
use crate::shapes::{End, Family};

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
            Self::Blend => words("Blend…", "", "Add a smooth curve between the ends of two selected curves"),
        }
    }

    /// Whether there is something to choose, so that even an exact result is shown before it is accepted.
    pub fn has_settings(self) -> bool {
        matches!(self, Self::Simplify | Self::Rebuild | Self::Fair | Self::Offset | Self::Fit | Self::Blend)
    }

    /// Whether it needs no place or partner, and so applies to every selected curve.
    pub(super) fn suits_many(self) -> bool {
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
    pub(super) fn operation(self, editor: &Editor) -> Result<Operation, EditError> {
        let object = editor.editable_active()?;
        let (curve, u) = (&object.curve, editor.cursor().unwrap_or_default());
        let (count, closed) = (curve.spline().nodes.len(), curve.spline().closed);
        let refuse = |reason| Err(EditError::Unavailable(reason));
        Ok(match self {
            Self::Close if closed => return refuse("the curve is already closed"),
            Self::Open | Self::MoveSeam if !closed => return refuse("the curve is open, so it has no seam"),
            Self::Clamp | Self::Join | Self::Blend if closed => return refuse("a closed curve has no ends"),
            Self::Convert(family) if family == curve.spline().family => {
                return refuse("the curve is already of this family");
            }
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
                let ends = other.map_or([End::End, End::Start], |index| {
                    curve.nearest_ends(&editor.design().objects()[index].curve)
                });
                let index = other.or(editor.design().index_of(object.id)).unwrap_or_default();
                Operation::Blend(index, ends, [Level::G2; 2], [1.0; 2])
            }
        })
    }
}

/// The open curve with the nearest end: among the selected ones, if others are selected.
pub fn partner(design: &Design, selection: &Selection, object: &Object) -> Option<usize> {
    let selected = &selection.objects;
    let is_offered = |other: &Object| selected.contains(&other.id) || selected.iter().all(|&id| id == object.id);
    let gap = |other: &Object| {
        let [own, theirs] = object.curve.nearest_ends(&other.curve);
        object.curve.end_point(own).distance(other.curve.end_point(theirs))
    };
    let others = design.objects().iter().enumerate();
    let open = others.filter(|(_, other)| {
        other.id != object.id && other.is_editable() && !other.curve.spline().closed && is_offered(other)
    });
    open.map(|(index, other)| (index, gap(other))).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
}
