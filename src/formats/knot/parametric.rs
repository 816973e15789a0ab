//! Conics, formulas, implicit shapes and solids, whose fields are their named parameters.

use glam::{DAffine3, DMat3, DVec2, DVec3};
use serde_json::{Map, Value, json};

use crate::expression::{Expression, Slider};
use crate::formats::json::{Fields, Reading, expected, flag, list, name_of, number, point, string, word};
use crate::formats::{FormatError, Warnings};
use crate::shapes::{
    Ball, Conic, ConicForm, ConicKind, ConicMethod, Curve, Cut, Definition, Equations, Falloff, Formula, ImplicitCurve,
    Parametric, Primitive, Principal, Solid, System,
};

/// Axes that were typed to six or seven digits still count as square and of length 1.
const AXES_SLACK: f64 = 1e-6;

const METHODS: [(&str, ConicMethod); 4] = [
    ("handles", ConicMethod::Handles),
    ("ends", ConicMethod::Ends),
    ("focus", ConicMethod::Focus),
    ("equation", ConicMethod::Equation),
];

fn write_parameters(shape: &mut impl Parametric, fields: &mut Map<String, Value>) {
    for parameter in shape.parameters() {
        fields.insert(
            parameter.key.into(),
            if let [single] = parameter.values { json!(single) } else { json!(parameter.values) },
        );
    }
}

fn as_object(mut shape: impl Parametric) -> Value {
    let mut fields = Map::new();
    write_parameters(&mut shape, &mut fields);
    fields.into()
}

/// A number, or a formula without a variable such as `"2pi"`.
fn constant(value: &Value) -> Reading<f64> {
    let worked_out =
        || Some(Expression::parse(value.as_str()?, &[], &[]).ok()?.at(0.0)).filter(|value| value.is_finite());
    number(value).or_else(|error| worked_out().ok_or(error))
}

fn read_parameters(shape: &mut impl Parametric, fields: &mut Fields) -> Reading<()> {
    for parameter in shape.parameters() {
        let count = parameter.values.len();
        let is_point = parameter.names == ["x", "y", "z"];
        let read = |value: &Value| match count {
            1 => Ok(vec![constant(value)?]),
            3 if is_point => Ok(point(value)?.to_array().into()),
            _ => Some(list(value, constant)?)
                .filter(|values| values.len() == count)
                .ok_or_else(|| expected(&format!("{count} numbers"), value)),
        };
        let values = if parameter.optional {
            fields.optional(parameter.key, read)?
        } else {
            Some(fields.required(parameter.key, read)?)
        };
        if let Some(values) = values {
            parameter.values.copy_from_slice(&values);
        }
    }
    Ok(())
}

fn write_placement(placement: DAffine3, fields: &mut Map<String, Value>) {
    if placement.translation != DVec3::ZERO {
        fields.insert("origin".into(), json!(placement.translation.to_array()));
    }
    if placement.matrix3 != DMat3::IDENTITY {
        fields.insert("axes".into(), json!(placement.matrix3.to_cols_array_2d()));
    }
}

fn read_placement(fields: &mut Fields) -> Reading<DAffine3> {
    let axes = |value| <[DVec3; 3]>::try_from(list(value, point)?).map_err(|_| expected("three vectors", value));
    let [x, y, z] = fields.optional("axes", axes)?.unwrap_or(DVec3::AXES);
    Ok(DAffine3::from_cols(x, y, z, fields.optional("origin", point)?.unwrap_or_default()))
}

pub fn write_definition(mut definition: Definition, fields: &mut Map<String, Value>) {
    match &mut definition {
        Definition::Conic(conic) => {
            fields.insert("by".into(), name_of(conic.method(), &METHODS));
            match conic.form {
                ConicForm::Handles(principal) => {
                    fields.insert("type".into(), principal.kind.name().into());
                }
                ConicForm::Equation { other_branch: true, .. } => {
                    fields.insert("other_branch".into(), true.into());
                }
                ConicForm::Equation { other_branch: false, .. } | ConicForm::Ends { .. } | ConicForm::Focus { .. } => {}
            }
            write_parameters(conic, fields);
        }
        Definition::Formula(formula) => {
            fields.insert("system".into(), formula.system.name().into());
            for (&(key, _), text) in formula.system.coordinates().iter().zip(&formula.expressions) {
                fields.insert(key.into(), text.as_str().into());
            }
            write_parameters(formula, fields);
            fields.insert("sliders".into(), formula.sliders.iter().map(slider_fields).collect());
        }
    }
    write_placement(definition.placement(), fields);
}

pub fn read_conic(fields: &mut Fields) -> Reading<Curve> {
    let form = match fields.optional("by", |value| word(value, &METHODS))?.unwrap_or(ConicMethod::Handles) {
        ConicMethod::Handles => {
            let kind = fields.required("type", |value| word(value, &ConicKind::ALL.map(|kind| (kind.name(), kind))))?;
            ConicForm::Handles(Principal::new(kind, DVec2::ZERO, DVec2::X, [2.0, 1.0], 10.0))
        }
        ConicMethod::Ends => ConicForm::Ends { points: [DVec2::ZERO; 3], rho: 0.5 },
        ConicMethod::Focus => ConicForm::Focus { focus: DVec2::ZERO, foot: DVec2::X, eccentricity: 1.0, reach: 1.0 },
        ConicMethod::Equation => ConicForm::Equation {
            coefficients: [0.0; 6],
            reach: 1.0,
            other_branch: fields.optional("other_branch", flag)?.unwrap_or_default(),
        },
    };
    let mut conic = Conic { form, plane: read_placement(fields)? };
    read_parameters(&mut conic, fields)?;
    if !(conic.plane.matrix3.transpose() * conic.plane.matrix3).abs_diff_eq(DMat3::IDENTITY, AXES_SLACK) {
        return Err(FormatError::invalid("the axes of a conic must have length 1 and be at right angles"));
    }
    Ok(Curve::defined(Definition::Conic(conic))?)
}

pub fn read_formula(fields: &mut Fields) -> Reading<Curve> {
    let system = fields.required("system", |value| word(value, &System::ALL.map(|system| (system.name(), system))))?;
    let mut formula = Formula { placement: read_placement(fields)?, ..Formula::new(system, &[], [0.0, 1.0], &[]) };
    for &(key, _) in system.coordinates() {
        formula.expressions.push(if key == "z" {
            fields.optional(key, text)?.unwrap_or("0".into())
        } else {
            fields.required(key, text)?
        });
    }
    read_parameters(&mut formula, fields)?;
    formula.sliders = fields.optional("sliders", |value| list(value, read_slider))?.unwrap_or_default();
    Ok(Curve::defined(Definition::Formula(formula))?)
}

/// A formula, which may be a bare number.
fn text(value: &Value) -> Reading<String> {
    if value.is_number() { Ok(value.to_string()) } else { string(value).map(str::to_owned) }
}

pub fn write_implicit_curve(curve: &ImplicitCurve, fields: &mut Map<String, Value>) {
    write_equations(curve.equations(), fields);
    write_placement(curve.placement(), fields);
}

pub fn read_implicit_curve(fields: &mut Fields) -> Reading<ImplicitCurve> {
    let second = fields.optional("g", text)?;
    let mut equations = read_equations(fields, second.is_some())?;
    equations.texts.extend(second);
    Ok(ImplicitCurve::new(equations, read_placement(fields)?)?)
}

fn write_equations(equations: &Equations, fields: &mut Map<String, Value>) {
    for (key, text) in Equations::NAMES.into_iter().zip(&equations.texts) {
        fields.insert(key.into(), text.as_str().into());
    }
    write_parameters(&mut equations.clone(), fields);
    fields.insert("sliders".into(), equations.sliders.iter().map(slider_fields).collect());
}

/// The first equation, the box and the sliders.
fn read_equations(fields: &mut Fields, is_spatial: bool) -> Reading<Equations> {
    let corner = |value: &Value| match list(value, constant)?[..] {
        [x, y, z] if is_spatial => Ok(DVec3::new(x, y, z)),
        [x, y] | [x, y, 0.0] if !is_spatial => Ok(DVec3::new(x, y, 0.0)),
        _ => {
            Err(expected(if is_spatial { "3 numbers" } else { "2 numbers, since without g the curve is plane" }, value))
        }
    };
    Ok(Equations {
        texts: vec![fields.required("f", text)?],
        corners: [fields.required("box_from", corner)?, fields.required("box_to", corner)?],
        sliders: fields.optional("sliders", |value| list(value, read_slider))?.unwrap_or_default(),
        is_spatial,
    })
}

fn slider_fields(slider: &Slider) -> Value {
    let [from, to] = slider.range;
    json!({ "name": slider.name, "value": slider.value, "from": from, "to": to })
}

fn read_slider(value: &Value) -> Reading<Slider> {
    let mut fields = Fields::of(value)?;
    let plain = Slider::new(fields.required("name", string)?, fields.required("value", constant)?);
    let from = fields.optional("from", constant)?.unwrap_or(plain.range[0]);
    let to = fields.optional("to", constant)?.unwrap_or(plain.range[1]);
    Ok(Slider { range: [from, to], ..plain })
}

pub fn write_solid(solid: &Solid, fields: &mut Map<String, Value>) {
    if let Some(surface) = solid.primitive().implicit() {
        write_equations(&surface.equations, fields);
        fields.insert("lids".into(), surface.has_lids.into());
    } else {
        write_parameters(&mut solid.primitive().clone(), fields);
    }
    if let Primitive::Blob(blob) = solid.primitive() {
        fields.insert("field".into(), blob.falloff.name().into());
        fields.insert("balls".into(), blob.balls.iter().copied().map(as_object).collect());
    }
    if let Some(cut) = solid.primitive().cut() {
        fields.insert("cut".into(), as_object(cut));
    }
    write_placement(solid.placement(), fields);
}

/// `primitive` is a sample of the kind, which gives the values that the file may leave out.
pub fn read_solid(
    mut primitive: Primitive,
    fields: &mut Fields,
    location: &str,
    warnings: &mut Warnings,
) -> Reading<Solid> {
    if let Primitive::Implicit(surface) = &mut primitive {
        surface.equations = read_equations(fields, true)?;
        surface.has_lids = fields.optional("lids", flag)?.unwrap_or_default();
    } else {
        read_parameters(&mut primitive, fields)?;
    }
    if let Primitive::Blob(blob) = &mut primitive {
        blob.falloff =
            fields.required("field", |value| word(value, &Falloff::ALL.map(|falloff| (falloff.name(), falloff))))?;
        let plain = Ball { center: DVec3::ZERO, radius: 1.0, strength: 1.0 };
        blob.balls.clear();
        for (index, value) in fields.required("balls", |value| list(value, Ok))?.into_iter().enumerate() {
            let ball =
                read_part(plain, value, location, warnings).map_err(|error| error.at(format!("ball {index}")))?;
            blob.balls.push(ball);
        }
    }
    if let Some(cut) = primitive.cut_mut() {
        *cut = fields.optional("cut", |value| {
            read_part(Cut { point: DVec3::ZERO, angles: [0.0; 2] }, value, location, warnings)
        })?;
    }
    Ok(Solid::new(primitive, read_placement(fields)?)?)
}

/// `part` gives the values that the file may leave out.
fn read_part<T: Parametric>(mut part: T, value: &Value, location: &str, warnings: &mut Warnings) -> Reading<T> {
    let mut fields = Fields::of(value)?;
    read_parameters(&mut part, &mut fields)?;
    fields.finish(location, warnings);
    Ok(part)
}
