use glam::DVec3;

use crate::document::Object;
use crate::formats::FormatError;
use crate::formats::export::Export;
use crate::formats::mesh::welded;
use crate::formats::text::one_line;
use crate::numbers::Exact;
use crate::nurbs::Knots;

struct Writer {
    text: String,
    vertex_count: usize,
}

/// What has no exact form is written as a mesh, and so is every surface if that is asked for.
pub fn write(export: &mut Export) -> Result<String, FormatError> {
    export.note_units();
    let mut out = Writer { text: format!("# From Knotwork, in {}\n", export.design.units().symbol()), vertex_count: 0 };
    let objects = export.objects("curves and surfaces", |_| true)?;
    let (meshed, exact): (Vec<_>, Vec<_>) = objects
        .into_iter()
        .partition(|object| object.shape.has_area() && (export.options.mesh || object.surfaces().is_empty()));
    if !meshed.is_empty() {
        let mesh = welded(export, &meshed)?;
        out.vertices(mesh.points.iter().map(|&point| (point, 1.0)), false);
        for (object, triangles) in meshed.iter().zip(&mesh.parts) {
            out.begin(object);
            out.text.extend(triangles.iter().map(|[a, b, c]| format!("f {} {} {}\n", a + 1, b + 1, c + 1)));
        }
    }
    for object in exact {
        out.begin(object);
        if let Some(form) = object.nurbs() {
            out.element(
                "curv",
                &[form.knots()],
                form.points().iter().copied().zip(form.weights().iter().copied()),
                form.is_rational(),
            );
        }
        for form in export.surfaces(object) {
            let [rows, columns] = form.size();
            let controls = (0..rows * columns).map(|index| form.control([index % rows, index / rows]));
            out.element("surf", &form.knots().each_ref(), controls, form.is_rational());
        }
    }
    Ok(out.text)
}

impl Writer {
    fn begin(&mut self, object: &Object) {
        // A backslash could join the next line to this one.
        let [name, layer] = [object.name(), if object.layer.is_empty() { "default" } else { &object.layer }]
            .map(|text| one_line(text).replace('\\', "/"));
        self.text += &format!("\no {name}\ng {layer}\n");
    }

    fn vertices(&mut self, controls: impl Iterator<Item = (DVec3, f64)>, rational: bool) {
        for (point, weight) in controls {
            self.text += &format!(
                "v {}\n",
                listed(point.extend(weight).to_array().into_iter().take(3 + usize::from(rational)).map(Exact))
            );
            self.vertex_count += 1;
        }
    }

    fn element(
        &mut self,
        keyword: &str,
        knots: &[&Knots],
        controls: impl Iterator<Item = (DVec3, f64)>,
        rational: bool,
    ) {
        let first = self.vertex_count + 1;
        self.vertices(controls, rational);
        self.text += &format!(
            "cstype {}bspline\ndeg {}\n",
            if rational { "rat " } else { "" },
            listed(knots.iter().map(|knots| knots.degree()))
        );
        self.text += &format!(
            "{keyword} {} {}\n",
            listed(knots.iter().flat_map(|knots| knots.domain()).map(Exact)),
            listed(first..=self.vertex_count)
        );
        for (name, knots) in ["u", "v"].iter().zip(knots) {
            self.text += &format!("parm {name} {}\n", listed(knots.values().iter().copied().map(Exact)));
        }
        self.text += "end\n";
    }
}

fn listed(values: impl Iterator<Item = impl ToString>) -> String {
    values.map(|value| value.to_string()).collect::<Vec<_>>().join(" ")
}
