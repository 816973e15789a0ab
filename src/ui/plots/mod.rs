//! The panel under the canvas: plots against the parameter, and the mathematics at the cursor.

mod axes;
mod explain;
mod figures;
mod graph;
mod lines;
mod ruler;
mod t_mesh;

use egui::{Align, Layout, Ui};

use self::explain::Explain;
use self::graph::Graph;
use super::fields::NumberField;
use super::joint_card;
use super::state::UiState;
use crate::editor::{Guide, Notice};

use crate::nurbs::Along;
use crate::scene::{Quantity, cursor_point};
use crate::shapes::Shape;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Tab {
    #[default]
    Basis,
    TMesh,
    Curvature,
    Derivative(usize),
    Hodograph,
    Explain,
}

const TABS: [(Tab, &str, &str); 7] = [
    (Tab::TMesh, "T-mesh", "The points and edges in u and v. Click an edge or a face to add a point"),
    (Tab::Basis, "Basis", "How much each point counts at each parameter"),
    (Tab::Curvature, "Curvature", "One over the radius of the bend; positive in a left turn"),
    (Tab::Derivative(1), "P′", "Each coordinate of the first derivative"),
    (Tab::Derivative(2), "P″", "Each coordinate of the second derivative"),
    (Tab::Hodograph, "Hodograph", "The first derivative as a curve of its own"),
    (Tab::Explain, "Explain", "The matrices and polynomials of the span under the cursor"),
];

#[derive(Default)]
pub struct Plots {
    tab: Tab,
    /// How many degrees below the curve's own the basis is shown.
    degrees_down: usize,
    /// For u and for v.
    pub(super) graphs: [Graph; 2],
    pub(super) t_mesh: t_mesh::TMeshPanel,
    explain: Explain,
}

impl Plots {
    pub fn show(&mut self, ui: &mut Ui, state: &mut UiState) {
        if let Some(blob) = state.editor.active_blob() {
            figures::falloff(ui, state.palette(), blob);
        } else if let Some(object) = state.editor.active().cloned() {
            let guides = Vec::from_iter(Along::BOTH.into_iter().filter_map(|along| Guide::of(&object, along)));
            self.tabs(ui, state, &object.shape, &guides);
        } else {
            ui.weak("A curve's basis functions and its knot ruler appear here.");
        }
        ui.take_available_space();
    }

    fn tabs(&mut self, ui: &mut Ui, state: &mut UiState, shape: &Shape, guides: &[Guide]) {
        let is_offered = |tab| match tab {
            Tab::TMesh => shape.t_spline().is_some(),
            Tab::Basis => !guides.is_empty() && shape.t_spline().is_none(),
            Tab::Curvature | Tab::Derivative(_) | Tab::Hodograph => guides.len() == 1,
            Tab::Explain => true,
        };
        let shown = [self.tab, Tab::Basis, Tab::TMesh].into_iter().find(|&tab| is_offered(tab)).unwrap_or(Tab::Explain);
        let mut lower_degree = None;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (tab, label, tooltip) in TABS.into_iter().filter(|(tab, ..)| is_offered(*tab)) {
                if ui.selectable_label(tab == shown, label).on_hover_text(tooltip).clicked() {
                    self.tab = tab;
                }
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                for guide in guides.iter().rev() {
                    cursor_field(ui, state, guide);
                }
                if let ([guide], Tab::Basis) = (guides, shown)
                    && guide.curve.spline().family.is_bspline()
                {
                    lower_degree = self.degree_field(ui, guide);
                }
                if let Some(point) =
                    cursor_point(shape, state.editor.cursor_shares()).filter(|_| ui.available_width() > 190.0)
                {
                    ui.weak(format!("P = {}", joint_card::vector(point)));
                }
            });
        });
        let quantity = match (shown, guides) {
            (Tab::Explain, _) => return self.explain.show(ui, state, shape),
            (Tab::TMesh, _) => return self.t_mesh.show(ui, state),
            (Tab::Hodograph, [guide]) => return figures::hodograph(ui, state, guide),
            (Tab::Curvature, _) => Quantity::Curvature,
            (Tab::Derivative(order), _) => Quantity::Derivative(order),
            (Tab::Basis | Tab::Hodograph, _) => lower_degree.map_or(Quantity::Basis, Quantity::LowerBasis),
        };
        ui.columns(guides.len(), |columns| {
            for ((ui, guide), graph) in columns.iter_mut().zip(guides).zip(&mut self.graphs) {
                graph.show(ui, state, guide, quantity);
            }
        });
    }

    /// Returns the degree of the basis if it is below the curve's.
    fn degree_field(&mut self, ui: &mut Ui, guide: &Guide) -> Option<usize> {
        let own = guide.curve.nurbs().degree();
        let field = NumberField::new("Degree of the basis shown", own.saturating_sub(self.degrees_down) as f64, 0.04)
            .width(26.0);
        if let Some(degree) = field.checked(ui, 0.0..=own as f64) {
            self.degrees_down = own - degree.round() as usize;
        }
        ui.weak("degree");
        ui.add_space(8.0);
        (self.degrees_down > 0).then(|| own.saturating_sub(self.degrees_down))
    }
}

fn cursor_field(ui: &mut Ui, state: &mut UiState, guide: &Guide) {
    let knots = guide.curve.nurbs().knots();
    let name = guide.along.map_or("Parameter".into(), |along| format!("Parameter {}", along.name()));
    let [from, to] = knots.domain();
    match NumberField::new(name, state.editor.cursor_on(guide), (to - from) / 400.0)
        .width(54.0)
        .drag_range(from..=to)
        .show(ui)
        .value
    {
        Some(Ok(u)) => state.editor.set_cursor_share(guide.direction(), knots.share_of(u)),
        Some(Err(problem)) => state.editor.notice = Some(Notice::error(&problem)),
        None => {}
    }
    ui.weak(guide.direction().name());
    ui.add_space(8.0);
}
