//! What the Add menu offers.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use glam::{DAffine3, DVec2, DVec3};

use super::wording::{Wording, words};
use crate::editor::{EditError, Workspace};
use crate::numbers::round_step;
use crate::shapes::{
    Conic, ConicForm, ConicKind, Curve, Definition, Equations, Formula, ImplicitCurve, Patch, PatchFamily, Primitive,
    Principal, Shape, ShapeError, Solid, Surface, System,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Preset {
    Conic(ConicKind),
    Arc,
    ConicByEnds,
    ConicByFocus,
    ConicByEquation,
    /// An index into the presets.
    Formula(usize),
    ImplicitCurve,
    ImplicitSpaceCurve,
    Patch(PatchFamily),
    Triangle,
    /// An index into [`Primitive::samples`].
    Solid(usize),
}

struct FormulaPreset {
    name: &'static str,
    system: System,
    expressions: &'static [&'static str],
    range: [f64; 2],
    sliders: &'static [(&'static str, f64)],
}

const FORMULAS: [FormulaPreset; 7] = [
    FormulaPreset {
        name: "Graph y = f(x)",
        system: System::Graph,
        expressions: &["a sin(k x)"],
        range: [0.0, 40.0],
        sliders: &[("a", 8.0), ("k", 0.3)],
    },
    FormulaPreset {
        name: "Parametric curve",
        system: System::Parametric,
        expressions: &["20 sin(a t)", "15 sin(b t)", "0"],
        range: [0.0, TAU],
        sliders: &[("a", 3.0), ("b", 2.0)],
    },
    FormulaPreset {
        name: "Polar curve",
        system: System::Polar,
        expressions: &["a + b cos(θ)"],
        range: [0.0, TAU],
        sliders: &[("a", 8.0), ("b", 14.0)],
    },
    FormulaPreset {
        name: "Helix",
        system: System::Cylindrical,
        expressions: &["r", "t", "b t"],
        range: [0.0, 4.0 * TAU],
        sliders: &[("r", 10.0), ("b", 1.0)],
    },
    FormulaPreset {
        name: "Spherical spiral",
        system: System::Spherical,
        expressions: &["15", "n t", "t"],
        range: [0.0, TAU / 2.0],
        sliders: &[("n", 12.0)],
    },
    FormulaPreset {
        name: "Twisted cubic",
        system: System::Parametric,
        expressions: &["t^3", "t^2", "t"],
        range: [-1.5, 1.5],
        sliders: &[],
    },
    FormulaPreset {
        name: "Seam of a ball",
        system: System::Parametric,
        expressions: &["a cos(t) + b cos(3t)", "a sin(t) - b sin(3t)", "2 sqrt(a b) sin(2t)"],
        range: [0.0, TAU],
        sliders: &[("a", 12.0), ("b", 5.0)],
    },
];

static SOLIDS: LazyLock<Vec<Primitive>> = LazyLock::new(Primitive::samples);

impl Preset {
    pub fn conics() -> Vec<Self> {
        ConicKind::ALL
            .map(Self::Conic)
            .into_iter()
            .chain([Self::Arc, Self::ConicByEnds, Self::ConicByFocus, Self::ConicByEquation])
            .collect()
    }

    pub fn formulas() -> Vec<Self> {
        (0..FORMULAS.len()).map(Self::Formula).collect()
    }

    pub fn implicit_shapes() -> Vec<Self> {
        let surfaces = (0..SOLIDS.len()).filter(|&index| SOLIDS[index].implicit().is_some()).map(Self::Solid);
        [Self::ImplicitCurve, Self::ImplicitSpaceCurve].into_iter().chain(surfaces).collect()
    }

    fn has_own_size(self) -> bool {
        matches!(self, Self::Formula(_)) || Self::implicit_shapes().contains(&self)
    }

    pub fn patches() -> Vec<Self> {
        PatchFamily::ALL.map(Self::Patch).into_iter().chain([Self::Triangle]).collect()
    }

    pub fn quadrics() -> Vec<Self> {
        (0..SOLIDS.len()).filter(|&index| SOLIDS[index].matrix().is_some()).map(Self::Solid).collect()
    }

    pub fn other_solids() -> Vec<Self> {
        let is_other = |solid: &Primitive| solid.matrix().is_none() && solid.implicit().is_none();
        (0..SOLIDS.len()).filter(|&index| is_other(&SOLIDS[index])).map(Self::Solid).collect()
    }

    pub fn wording(self) -> Wording {
        let (label, tooltip) = match self {
            Self::Conic(ConicKind::Circle) => ("Circle", "An exact conic with handles"),
            Self::Conic(ConicKind::Ellipse) => ("Ellipse", "An exact conic with handles"),
            Self::Conic(ConicKind::Parabola) => ("Parabola", "An exact conic with handles"),
            Self::Conic(ConicKind::Hyperbola) => ("Hyperbola", "An exact conic with handles"),
            Self::Arc => ("Arc", "An exact part of a circle"),
            Self::ConicByEnds => ("Conic by ends and tangents", "Two ends, their tangents, and a point or ρ"),
            Self::ConicByFocus => ("Conic by focus and directrix", "The eccentricity decides its type"),
            Self::ConicByEquation => ("Conic by equation", "Any conic, by its six coefficients"),
            Self::Formula(index) => (FORMULAS[index].name, "A curve that is typed as a formula, with sliders"),
            Self::ImplicitCurve => ("Implicit curve", "Every branch of f(x, y) = 0, with sliders"),
            Self::ImplicitSpaceCurve => ("Implicit space curve", "Where the surfaces f = 0 and g = 0 meet"),
            Self::Patch(family) => (family.noun(), "A surface with a net to drag"),
            Self::Triangle => ("Triangular patch", "A Bézier patch with one edge collapsed to a point"),
            Self::Solid(index) => (SOLIDS[index].label(), SOLIDS[index].tooltip()),
        };
        words(label, "", tooltip)
    }

    /// About ten `unit`s in radius around `middle`. A formula has its own size and position.
    fn shape(self, unit: f64, middle: DVec3) -> Result<Shape, ShapeError> {
        let at = |x: f64, y: f64| DVec2::new(x, y) * unit;
        let conic = |form| Curve::defined(Definition::Conic(Conic::new(form))).map(Shape::from);
        let shape = match self {
            Self::Conic(kind) => conic(ConicForm::Handles(sample_conic(kind, unit)))?,
            Self::Arc => {
                conic(ConicForm::Handles(Principal { range: [20.0, 160.0], ..sample_conic(ConicKind::Circle, unit) }))?
            }
            Self::ConicByEnds => {
                conic(ConicForm::Ends { points: [at(-10.0, -5.0), at(-2.0, 10.0), at(10.0, -5.0)], rho: 0.6 })?
            }
            Self::ConicByFocus => conic(ConicForm::Focus {
                focus: at(3.0, 0.0),
                foot: at(10.0, 0.0),
                eccentricity: 0.6,
                reach: 10.0 * unit,
            })?,
            Self::ConicByEquation => conic(ConicForm::Equation {
                coefficients: [9.0, 0.0, 25.0, 0.0, 0.0, -900.0 * unit * unit],
                reach: 10.0 * unit,
                other_branch: false,
            })?,
            Self::Formula(index) => {
                let FormulaPreset { system, expressions, range, sliders, .. } = FORMULAS[index];
                Curve::defined(Definition::Formula(Formula::new(system, expressions, range, sliders)))?.into()
            }
            Self::ImplicitCurve => {
                let cubic = Equations::new(&["y² = x³ - a x + b"], false, 4.0, &[("a", 2.0), ("b", 0.8)]);
                ImplicitCurve::new(cubic, DAffine3::IDENTITY)?.into()
            }
            Self::ImplicitSpaceCurve => {
                let sphere_and_cylinder = ["x² + y² + z² = 4", "(x - a)² + y² = r²"];
                let equations = Equations::new(&sphere_and_cylinder, true, 2.5, &[("a", 1.0), ("r", 1.0)]);
                ImplicitCurve::new(equations, DAffine3::IDENTITY)?.into()
            }
            Self::Patch(family) => Surface::new(hill(family, unit, false)?)?.into(),
            Self::Triangle => Surface::new(hill(PatchFamily::Bezier, unit, true)?)?.into(),
            Self::Solid(index) => Solid::new(SOLIDS[index].clone().scaled(unit), DAffine3::IDENTITY)?.into(),
        };
        if self.has_own_size() { Ok(shape) } else { shape.transformed(DAffine3::from_translation(middle)) }
    }
}

fn sample_conic(kind: ConicKind, unit: f64) -> Principal {
    let radii = match kind {
        ConicKind::Circle => [10.0, 10.0],
        ConicKind::Ellipse => [10.0, 6.0],
        ConicKind::Parabola => [2.0, 2.0],
        ConicKind::Hyperbola => [4.0, 3.0],
    };
    Principal::new(kind, DVec2::ZERO, DVec2::X, radii.map(|radius| radius * unit), 10.0 * unit)
}

fn hill(family: PatchFamily, unit: f64, is_pointed: bool) -> Result<Patch, ShapeError> {
    let (plain, side) = if family.has_knots() { (family, 5) } else { (PatchFamily::Bezier, 4) };
    let mut patch = Patch::new(plain, [side; 2], |cell| {
        let [x, y] = cell.map(|index| 6.0 * index as f64 - 3.0 * (side - 1) as f64);
        let height = 3.0 * cell.iter().filter(|index| (1..side - 1).contains(index)).count() as f64;
        let taper = if is_pointed { cell[0] as f64 / 3.0 } else { 1.0 };
        DVec3::new(x, y * taper + 0.0, height * taper) * unit
    });
    patch.switch_to(family)?;
    Ok(patch)
}

impl Workspace {
    /// Adds a shape in the middle of the view, at a size that suits the zoom.
    pub fn add_preset(&mut self, preset: Preset) -> Result<(), EditError> {
        let unit = round_step(self.camera.world_length(self.camera.size.min_element()) / 80.0);
        let middle = self.camera.rounded(self.camera.place_at(self.camera.size / 2.0, None), 5.0 * unit);
        let id = self.draft("Add object", |design| {
            let object = design.push(preset.shape(unit, middle)?);
            preset.wording().label.clone_into(&mut object.name);
            Ok(object.id)
        })?;
        self.commit();
        self.select_object(id, false);
        self.bring_into_view();
        if self.design().objects().len() == 1 && preset.has_own_size() {
            self.fit();
        }
        Ok(())
    }
}
