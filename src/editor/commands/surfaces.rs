//! The commands for surfaces and solids.

use glam::DVec3;

use super::wording::{Wording, words};
use crate::analysis::Level;
use crate::document::{Object, ObjectId};
use crate::editor::{EditError, Editor, Notice};
use crate::nurbs::{Along, Bounds};
use crate::operations::{Skin, SurfaceEdit};
use crate::shapes::{Ball, Curve, Definition, PatchFamily, Surface};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SurfaceAction {
    Skin(Skin),
    Switch(PatchFamily),
    Convert(PatchFamily),
    InsertKnot(Along),
    Elevate(Along),
    Split(Along),
    Reverse(Along),
    Isocurve(Along),
    SelectRow(Along),
    Collapse,
    AddBall,
    KeepSection,
}

impl SurfaceAction {
    pub fn wording(self) -> Wording {
        let each_way = |along: Along, labels, tooltip| words(along.of(labels), "", tooltip);
        match self {
            Self::Skin(Skin::Ruled) => words("Ruled surface", "", "Join two selected curves by straight lines"),
            Self::Skin(Skin::Loft) => {
                words("Loft", "", "Add a smooth surface through the selected curves, in the order of the list")
            }
            Self::Skin(Skin::Coons) => words("Coons patch", "", "Fill four selected curves that make a loop"),
            Self::Switch(family) => words(
                family.name(),
                "",
                [
                    "One polynomial or rational patch on the whole net",
                    "Pieces with a degree and knots in u and in v",
                    "A B-spline surface with a weight on each point",
                    "Four corners with their tangents and twists",
                    "The bicubic through sixteen points",
                ][family as usize],
            ),
            Self::Convert(family) => words(
                [
                    "To Bézier patches",
                    "To B-spline surface",
                    "To NURBS surface",
                    "To Ferguson patches",
                    "To sixteen-point patches",
                ][family as usize],
                "",
                "Convert, keeping the shape exactly",
            ),
            Self::InsertKnot(along) => each_way(
                along,
                ["Insert knot in u", "Insert knot in v"],
                "Add a knot and a row at the cursor, keeping the shape",
            ),
            Self::Elevate(along) => {
                each_way(along, ["Elevate in u", "Elevate in v"], "Raise the degree and keep the shape")
            }
            Self::Split(along) => each_way(along, ["Split at u", "Split at v"], "Cut the surface in two at the cursor"),
            Self::Reverse(along) => {
                each_way(along, ["Reverse u", "Reverse v"], "Turn the parameter round, which flips the normals")
            }
            Self::Isocurve(along) => each_way(
                along,
                ["Isocurve at u", "Isocurve at v"],
                "Add the curve on which this parameter is as at the cursor",
            ),
            Self::SelectRow(along) => words(
                along.of(["Select row along u", "Select row along v"]),
                along.of(["U", "Shift+U"]),
                "Select the whole rows of the selected points",
            ),
            Self::Collapse => words(
                "Collapse points",
                "",
                "Bring the selected points together; an edge collapsed makes a triangular patch",
            ),
            Self::AddBall => words("Add a ball", "", "Add a ball to the blob"),
            Self::KeepSection => words("Keep the section", "", "Add the section by the cutting plane as a conic"),
        }
    }
}

impl Editor {
    fn editable_surface(&self) -> Result<(ObjectId, &Surface), EditError> {
        let object = self.editable_active()?;
        Ok((object.id, object.surface().ok_or(EditError::Unavailable("select a surface first"))?))
    }

    fn selected_curves(&self) -> Vec<ObjectId> {
        self.selection.objects.iter().copied().filter(|&id| self.design().curve(id).is_some()).collect()
    }

    pub fn check_surface_action(&self, action: SurfaceAction) -> Result<(), EditError> {
        let refusal = match action {
            SurfaceAction::Skin(skin) => skin.refusal(self.selected_curves().len()),
            SurfaceAction::Convert(_) => {
                self.editable_active()?.surfaces().is_empty().then_some("select a surface, a quadric or a torus first")
            }
            SurfaceAction::Switch(family) => {
                return Ok(self.editable_surface()?.1.patch().clone().switch_to(family)?);
            }
            SurfaceAction::SelectRow(_) => self
                .selection
                .nodes_of(self.editable_surface()?.0)
                .next()
                .is_none()
                .then_some("select a point of the row first"),
            SurfaceAction::Collapse => self
                .selection
                .nodes_of(self.editable_surface()?.0)
                .nth(1)
                .is_none()
                .then_some("select a row of the net first"),
            SurfaceAction::AddBall => self
                .editable_active()?
                .solid()
                .and_then(|solid| solid.blob())
                .is_none()
                .then_some("select a blob first"),
            SurfaceAction::KeepSection => match self.active().and_then(Object::solid).and_then(|solid| solid.section())
            {
                Some(section) => return Ok(section.map(drop)?),
                None => Some("select a quadric with a cutting plane first"),
            },
            _ => return self.editable_surface().map(drop),
        };
        refusal.map_or(Ok(()), |reason| Err(EditError::Unavailable(reason)))
    }

    pub fn run_surface_action(&mut self, action: SurfaceAction) -> Result<(), EditError> {
        let (label, object) = (action.wording().label, self.active().ok_or(EditError::NoObject)?.clone());
        let place = object.surface().map_or([0.0; 2], |surface| surface.nurbs().place_at(self.cursor));
        let edit = match action {
            SurfaceAction::Convert(family) => SurfaceEdit::Convert(family),
            SurfaceAction::InsertKnot(along) => SurfaceEdit::InsertKnot(along, along.of(place)),
            SurfaceAction::Elevate(along) => SurfaceEdit::Elevate(along),
            SurfaceAction::Split(along) => SurfaceEdit::Split(along, along.of(place)),
            SurfaceAction::Reverse(along) => SurfaceEdit::Reverse(along),
            SurfaceAction::Isocurve(along) => SurfaceEdit::Isocurve(along, along.of(place)),
            other => return self.run_other(other, label, &object),
        };
        let made = self.draft(label, |design| Ok(design.edit_surface(object.id, edit)?))?.objects;
        self.commit();
        self.select_objects(made.into_iter().take(1).collect());
        Ok(())
    }

    fn run_other(&mut self, action: SurfaceAction, label: &str, object: &Object) -> Result<(), EditError> {
        match action {
            SurfaceAction::Skin(skin) => {
                let curves = self.selected_curves();
                let made = self.draft(label, |design| Ok(design.add_skin(skin, &curves)?))?.objects;
                self.select_objects(made);
                self.look_at_depth();
            }
            SurfaceAction::Switch(family) => {
                let mut patch = self.editable_surface()?.1.patch().clone();
                patch.switch_to(family)?;
                self.draft_shape("Switch family", |_| Ok((Surface::new(patch)?.into(), ())))?;
            }
            SurfaceAction::SelectRow(along) => self
                .selected_nodes(object.id)
                .into_iter()
                .for_each(|node| self.select_row(object.id, node, along, true)),
            SurfaceAction::Collapse => {
                let middle =
                    Bounds::of(self.selection.nodes_of(object.id).map(|node| object.shape.point(node))).center();
                self.draft_points(label, |_| middle)?;
            }
            SurfaceAction::KeepSection => {
                let conics = object.solid().and_then(|solid| solid.section()).transpose()?.unwrap_or_default();
                let made = self.draft(label, |design| {
                    conics
                        .into_iter()
                        .map(|conic| {
                            let added = design.add(Curve::defined(Definition::Conic(conic))?);
                            added.name = format!("{} section", object.name);
                            Ok(added.id)
                        })
                        .collect()
                })?;
                self.select_objects(made);
            }
            _ => self.add_ball(None),
        }
        self.commit();
        Ok(())
    }

    /// A ball like the last one, at a place in the design or else beside that ball.
    pub fn add_ball(&mut self, place: Option<DVec3>) {
        let Some((id, solid)) = self.active().and_then(|object| Some((object.id, object.solid()?.clone()))) else {
            return;
        };
        let grown = solid.with_blob(|blob| {
            let last = blob.balls[blob.balls.len() - 1];
            let beside = last.center + DVec3::Z * 1.6 * blob.lone_radius(&last).unwrap_or(last.radius / 2.0);
            blob.balls.push(Ball {
                center: place.map_or(self.tidy(beside), |place| solid.placement().inverse().transform_point3(place)),
                ..last
            });
        });
        let outcome = self.draft_shape("Add a ball", |_| Ok((grown?.into(), ())));
        if self.conclude(outcome).is_some() {
            self.select_point(id, solid.grips().len(), false);
        }
    }

    pub fn check_edge_match(&self, level: Level) -> Result<(), EditError> {
        self.editable_surface()?;
        match self.chosen_seam()?.objects {
            [first, second] if first == second => {
                Err(EditError::Unavailable("within one surface, the knots and the net decide the continuity"))
            }
            _ if level.order() > 1 => Err(EditError::Unavailable("an edge is matched at C0, G1 or C1")),
            _ => Ok(()),
        }
    }

    pub fn match_edge(&mut self, level: Level) -> Result<(), EditError> {
        let site = self.chosen_seam()?;
        let outcome = self.draft(&format!("Match {level}"), |design| Ok(design.match_edge(site, level)?))?;
        self.commit();
        self.notice = Notice::of_warnings(&outcome.warnings);
        Ok(())
    }
}
