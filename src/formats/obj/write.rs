use crate::formats::export::Export;
use crate::formats::text::one_line;
use crate::numbers::Exact;

pub fn write(export: &mut Export) -> String {
    export.note_units();
    let mut text = format!("# Free-form geometry from Knotwork, in {}\n", export.design.units().symbol());
    let mut written = 0;
    for object in export.objects() {
        let form = object.curve.nurbs();
        let layer = if object.layer.is_empty() { "default" } else { &object.layer };
        text += &format!("\no {}\ng {}\n", name(&object.name), name(layer));
        for (point, &weight) in form.points().iter().zip(form.weights()) {
            let weight = if form.is_rational() { format!(" {}", Exact(weight)) } else { String::new() };
            text += &format!("v {}{weight}\n", listed(&point.to_array()));
        }
        let indices: Vec<String> = (1..=form.points().len()).map(|index| (written + index).to_string()).collect();
        written += indices.len();
        text += &format!("cstype {}bspline\ndeg {}\n", if form.is_rational() { "rat " } else { "" }, form.degree());
        text += &format!(
            "curv {} {}\nparm u {}\nend\n",
            listed(&form.domain()),
            indices.join(" "),
            listed(form.knots().values())
        );
    }
    text
}

fn listed(values: &[f64]) -> String {
    values.iter().map(|&value| Exact(value).to_string()).collect::<Vec<_>>().join(" ")
}

/// A backslash could join the next line to this one.
fn name(text: &str) -> String {
    one_line(text).replace('\\', "/")
}
