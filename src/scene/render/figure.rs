//! A figure for a slide or a paper: a view of the design, with plots under it.

use glam::DVec2;

use crate::document::Object;
use crate::nurbs::Along;
use crate::scene::{Camera, Color, DisplayList, Overlay, Palette, Plot, Quantity, Scene, Stroke, cursor_point, graphs};
use crate::shapes::{Curve, Shape};

/// Each plot is this share of the figure's width high.
const PLOT_HEIGHT: f64 = 0.2;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FigureOptions {
    pub plots: Vec<Quantity>,
    /// Without a background.
    pub is_clear: bool,
}

/// Panels of one width, from the top down.
pub struct Figure {
    pub panels: Vec<DisplayList>,
    pub background: Option<Color>,
    /// What was asked for and is not in it.
    pub warnings: Vec<String>,
}

impl FigureOptions {
    /// The curves to plot, each with its quantity and its place in the cursor. A surface has a basis in u and in v.
    fn subjects(&self, object: Option<&Object>) -> Vec<(Curve, Quantity, Along)> {
        let mut subjects = Vec::new();
        for &quantity in &self.plots {
            match object.map(|object| &object.shape) {
                Some(Shape::Curve(curve)) => subjects.push((curve.clone(), quantity, Along::U)),
                Some(Shape::Surface(surface)) if quantity == Quantity::Basis => {
                    for along in Along::BOTH {
                        subjects.extend(
                            Curve::new(surface.patch().basis_curve(along)).map(|curve| (curve, quantity, along)),
                        );
                    }
                }
                Some(Shape::Surface(_) | Shape::Solid(_) | Shape::Body(_) | Shape::Implicit(_)) | None => {}
            }
        }
        subjects
    }

    /// How much of a figure's height is left for the view.
    pub fn view_size(&self, size: DVec2, subject: Option<&Object>) -> DVec2 {
        let plots = self.subjects(subject).len() as f64;
        size.with_y(size.y - plots * (PLOT_HEIGHT * size.x).min(size.y / (plots + 2.0)).floor())
    }
}

impl Figure {
    /// The plots and the construction are of `subject`, at the `cursor` and as far as `level`.
    /// The plots share what the view leaves of `height`, or else have their usual shape.
    pub fn new(
        scene: Scene,
        palette: &'static Palette,
        options: &FigureOptions,
        subject: Option<(&Object, [f64; 2], usize)>,
        height: Option<f64>,
    ) -> Self {
        let mut view = DisplayList::new(scene.camera, palette);
        scene.draw(&mut view);
        let is_constructed = scene.overlays.shows(Overlay::Construction) || scene.overlays.shows(Overlay::Circle);
        let cursor = subject.filter(|_| is_constructed);
        if let Some((object, shares, level)) = cursor {
            scene.draw_at_cursor(&mut view, &object.shape, shares, level);
            if let Some(point) = cursor_point(&object.shape, shares) {
                view.disc(scene.camera.screen_from_world(point), 4.5, palette.text, Stroke::solid(1.0, palette.canvas));
            }
        }

        let subjects = options.subjects(subject.map(|(object, ..)| object));
        let size = scene.camera.size;
        let plot_height =
            height.map_or((PLOT_HEIGHT * size.x).round(), |height| (height - size.y) / subjects.len() as f64);
        let mut panels = vec![view];
        for (curve, quantity, along) in subjects.iter().filter(|_| plot_height >= 1.0) {
            let knots = curve.nurbs().knots();
            let u = knots.at_share(subject.map_or(0.5, |(_, shares, _)| along.of(shares)));
            let mut panel = DisplayList::new(Camera::new(size.with_y(plot_height)), palette);
            Plot::new(curve, *quantity, graphs::opening_window(knots, u)).draw(&mut panel, curve, cursor.map(|_| u));
            panels.push(panel);
        }
        let is_missing = |quantity: &Quantity| subjects.iter().all(|(_, plotted, _)| plotted != quantity);
        let warning = options
            .plots
            .iter()
            .any(is_missing)
            .then(|| "left out a plot that this kind of object does not have".into());
        Self {
            panels,
            background: (!options.is_clear).then_some(palette.canvas),
            warnings: warning.into_iter().collect(),
        }
    }

    pub fn size(&self) -> DVec2 {
        DVec2::new(self.panels[0].camera.size.x, self.panels.iter().map(|panel| panel.camera.size.y).sum())
    }

    /// Each panel, with how far down it starts.
    pub fn placed_panels(&self) -> impl Iterator<Item = (f64, &DisplayList)> {
        self.panels.iter().scan(0.0, |top, panel| Some((std::mem::replace(top, *top + panel.camera.size.y), panel)))
    }
}
