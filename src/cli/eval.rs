//! `knotwork eval`.

use std::io::Write;

use glam::DVec3;

use super::arguments::Places;
use super::failure::{Failure, complain};
use super::subject::Subject;
use crate::document::Object;
use crate::numbers::{Exact, steps};
use crate::nurbs::{NurbsCurve, NurbsError, NurbsSurface, Side};

/// Samples are evaluated this many at a time, so that their number does not decide the memory.
const BATCH: usize = 4096;

pub fn run(subject: &Subject, parameters: &Places, order: usize, out: &mut impl Write) -> Result<(), Failure> {
    let with_v = parameters.at.iter().any(|(_, v)| v.is_some());
    let without_v = parameters.at.iter().any(|(_, v)| v.is_none());
    let suits =
        |object: &Object| if object.nurbs().is_some() { !with_v } else { object.surfaces().len() == 1 && !without_v };
    let (objects, others): (Vec<_>, Vec<_>) = subject.objects().partition(|(_, object)| suits(object));
    let advice = "a curve takes U and a surface U:V; a blob, a superellipsoid, an implicit shape or a quadric of two sheets has no such parameters";
    if let Some((index, object)) = others.first() {
        if objects.is_empty() {
            return Err(Failure::Refused(format!("object {index}, of the kind {}: {advice}", object.kind())));
        }
        complain(&format!("warning: left out {} of the objects, first object {index}: {advice}", others.len()));
    }
    let has_surface = objects.iter().any(|(_, object)| object.nurbs().is_none());
    if has_surface && order > 0 && (order > 2 || objects.iter().any(|(_, object)| object.nurbs().is_some())) {
        return Err(Failure::Refused(
            "a surface has derivatives up to order 2, in a table without curves; choose one with --object".into(),
        ));
    }
    // Checked first, so that an error leaves no half table behind.
    for (index, object) in &objects {
        for &(u, v) in &parameters.at {
            check_parameters(object, u, v).map_err(|error| Failure::Refused(format!("object {index}: {error}")))?;
        }
    }
    let names: Vec<String> = if has_surface {
        ["{}", "d{}_u", "d{}_v", "dd{}_uu", "dd{}_uv", "dd{}_vv"]
            .into_iter()
            .take([1, 3, 6][order])
            .map(String::from)
            .collect()
    } else {
        (0..=order).map(|order| "d".repeat(order) + "{}").collect()
    };
    let columns = names.iter().flat_map(|name| ["x", "y", "z"].map(|axis| format!(",{}", name.replace("{}", axis))));
    writeln!(out, "object,u{}{}", if has_surface { ",v" } else { "" }, columns.collect::<String>())?;
    for (index, object) in objects {
        let mut table = Table { out, index, order, has_surface, parameters };
        match object.nurbs() {
            Some(form) => table.curve(form)?,
            None => table.surface(&object.surfaces()[0])?,
        }
    }
    Ok(())
}

fn check_parameters(object: &Object, u: f64, v: Option<f64>) -> Result<(), NurbsError> {
    if let Some(form) = object.nurbs() {
        form.knots().checked_parameter(u)?;
    } else {
        object.surfaces()[0].checked_parameter([u, v.unwrap_or_default()])?;
    }
    Ok(())
}

struct Table<'a, W> {
    out: &'a mut W,
    index: usize,
    order: usize,
    has_surface: bool,
    parameters: &'a Places,
}

impl<W: Write> Table<'_, W> {
    fn samples(&self, domain: [f64; 2]) -> impl Iterator<Item = f64> + use<W> {
        let count = self.parameters.samples.unwrap_or(0) as usize;
        steps(domain, count.max(2) - 1).take(count)
    }

    fn row(&mut self, u: f64, v: Option<f64>, vectors: &[DVec3]) -> std::io::Result<()> {
        write!(self.out, "{},{}", self.index, Exact(u))?;
        if self.has_surface {
            write!(self.out, ",{}", v.map(|v| Exact(v).to_string()).unwrap_or_default())?;
        }
        for value in vectors.iter().flat_map(|vector| vector.to_array()) {
            write!(self.out, ",{}", Exact(value + 0.0))?;
        }
        writeln!(self.out)
    }

    fn curve(&mut self, form: &NurbsCurve) -> Result<(), Failure> {
        let refused = |error: NurbsError| Failure::Refused(error.to_string());
        let mut all = self.parameters.at.iter().map(|(u, _)| *u).chain(self.samples(form.domain())).peekable();
        while all.peek().is_some() {
            let batch: Vec<f64> = all.by_ref().take(BATCH).collect();
            if self.order == 0 {
                for (&u, point) in batch.iter().zip(form.points_at(&batch).map_err(refused)?) {
                    self.row(u, None, &[point])?;
                }
                continue;
            }
            for u in batch {
                self.row(u, None, &form.derivatives(u, self.order, Side::After).map_err(refused)?)?;
            }
        }
        Ok(())
    }

    fn surface(&mut self, form: &NurbsSurface) -> Result<(), Failure> {
        let vs: Vec<f64> = self.samples(form.domain()[1]).collect();
        let given = self.parameters.at.iter().map(|&(u, v)| (u, Vec::from_iter(v)));
        for (u, vs) in given.chain(self.samples(form.domain()[0]).map(|u| (u, vs.clone()))) {
            for (&v, point) in vs.iter().zip(form.grid_points(&[u], &vs)) {
                if self.order == 0 {
                    self.row(u, Some(v), &[point])?;
                } else {
                    let jet = form.jet([u, v], [Side::After; 2]);
                    self.row(
                        u,
                        Some(v),
                        &[point, jet.first[0], jet.first[1], jet.second[0], jet.twist, jet.second[1]][..3 * self.order],
                    )?;
                }
            }
        }
        Ok(())
    }
}
