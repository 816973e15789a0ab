//! The numbered entities of a STEP file, for geometry, units and the product.

use glam::DVec3;

use crate::document::Units;
use crate::formats::portable::real;
use crate::nurbs::{Knots, NurbsCurve, NurbsSurface};

/// The entities so far. Each is referred to by its index, counted from 1.
#[derive(Default)]
pub struct Entities(Vec<String>);

/// Some readers choke on long lines, so a list breaks after every few items.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<String> = items.into_iter().collect();
    format!("({})", items.chunks(8).map(|line| line.join(",")).collect::<Vec<_>>().join(",\n"))
}

/// Anything but plain letters, digits and safe signs is written by its code.
pub fn quoted(text: &str) -> String {
    let spelt = |c: char| match c {
        ' '..='~' if !"'\\;/*".contains(c) => c.to_string(),
        ..='\u{ffff}' => format!("\\X2\\{:04X}\\X0\\", u32::from(c)),
        _ => format!("\\X4\\{:08X}\\X0\\", u32::from(c)),
    };
    format!("'{}'", text.chars().take(200).map(spelt).collect::<String>())
}

/// The multiplicities, and the distinct knots.
fn knot_lists(knots: &Knots) -> [String; 2] {
    let runs = || knots.values().chunk_by(|a, b| a == b);
    [list(runs().map(|run| run.len().to_string())), list(runs().map(|run| real(run[0])))]
}

impl Entities {
    pub fn add(&mut self, entity: impl Into<String>) -> String {
        self.0.push(entity.into());
        format!("#{}", self.0.len())
    }

    pub fn point(&mut self, point: DVec3) -> String {
        self.add(format!("CARTESIAN_POINT('',{})", list(point.to_array().map(real))))
    }

    fn points(&mut self, points: &[DVec3]) -> String {
        list(points.iter().map(|&point| self.point(point)))
    }

    pub fn curve(&mut self, name: &str, form: &NurbsCurve) -> String {
        let shape = format!("{},{},.UNSPECIFIED.,.F.,.F.", form.degree(), self.points(form.points()));
        let knots = knot_lists(form.knots()).join(",") + ",.UNSPECIFIED.";
        if !form.is_rational() {
            return self.add(format!("B_SPLINE_CURVE_WITH_KNOTS({name},{shape},{knots})"));
        }
        let weights = list(form.weights().iter().copied().map(real));
        self.add(format!(
            "(BOUNDED_CURVE() B_SPLINE_CURVE({shape}) B_SPLINE_CURVE_WITH_KNOTS({knots}) CURVE() \
             GEOMETRIC_REPRESENTATION_ITEM() RATIONAL_B_SPLINE_CURVE({weights}) REPRESENTATION_ITEM({name}))"
        ))
    }

    pub fn surface(&mut self, name: &str, form: &NurbsSurface) -> String {
        let [p, q] = form.degrees();
        let columns = form.size()[1];
        let shape = format!(
            "{p},{q},{},.UNSPECIFIED.,.F.,.F.,.F.",
            list(form.points().chunks(columns).map(|row| self.points(row)))
        );
        let [[u_counts, u_knots], [v_counts, v_knots]] = form.knots().each_ref().map(knot_lists);
        let knots = format!("{u_counts},{v_counts},{u_knots},{v_knots},.UNSPECIFIED.");
        if !form.is_rational() {
            return self.add(format!("B_SPLINE_SURFACE_WITH_KNOTS({name},{shape},{knots})"));
        }
        let weights = list(form.weights().chunks(columns).map(|row| list(row.iter().copied().map(real))));
        self.add(format!(
            "(BOUNDED_SURFACE() B_SPLINE_SURFACE({shape}) B_SPLINE_SURFACE_WITH_KNOTS({knots}) \
             GEOMETRIC_REPRESENTATION_ITEM() RATIONAL_B_SPLINE_SURFACE({weights}) REPRESENTATION_ITEM({name}) SURFACE())"
        ))
    }

    pub fn plane(&mut self, origin: DVec3, normal: DVec3, across: DVec3) -> String {
        let origin = self.point(origin);
        let [normal, across] =
            [normal, across].map(|way| self.add(format!("DIRECTION('',{})", list(way.to_array().map(real)))));
        let placement = self.add(format!("AXIS2_PLACEMENT_3D('',{origin},{normal},{across})"));
        self.add(format!("PLANE('',{placement})"))
    }

    pub fn lines(&self) -> String {
        self.0.iter().zip(1..).map(|(entity, number)| format!("#{number}={entity};\n")).collect()
    }

    fn length_unit(&mut self, units: Units) -> String {
        let prefix = match units {
            Units::Micrometres => ".MICRO.",
            Units::Millimetres => ".MILLI.",
            Units::Centimetres => ".CENTI.",
            Units::Metres => "$",
            Units::Kilometres => ".KILO.",
            Units::Inches => return self.converted_unit("INCH", units),
            Units::Feet => return self.converted_unit("FOOT", units),
            Units::Yards => return self.converted_unit("YARD", units),
        };
        self.add(format!("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT({prefix},.METRE.))"))
    }

    fn converted_unit(&mut self, name: &str, units: Units) -> String {
        let millimetre = self.length_unit(Units::Millimetres);
        let measure =
            self.add(format!("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{millimetre})", real(units.millimetres())));
        let exponents = self.add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)");
        self.add(format!("(CONVERSION_BASED_UNIT('{name}',{measure}) LENGTH_UNIT() NAMED_UNIT({exponents}))"))
    }

    /// `gap` is how far apart two things that meet may be.
    pub fn context(&mut self, units: Units, gap: f64) -> String {
        let length = self.length_unit(units);
        let angle = self.add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))");
        let solid_angle = self.add("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())");
        let accuracy = self.add(format!(
            "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{length},'distance_accuracy_value','')",
            real(gap)
        ));
        self.add(format!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({accuracy})) \
             GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle},{solid_angle})) REPRESENTATION_CONTEXT('',''))"
        ))
    }

    pub fn product(&mut self, name: &str, shape: &str) {
        let application = self.add("APPLICATION_CONTEXT('automotive design')");
        self.add(format!(
            "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{application})"
        ));
        let discipline = self.add(format!("PRODUCT_CONTEXT('',{application},'mechanical')"));
        let product = self.add(format!("PRODUCT({name},{name},'',({discipline}))"));
        self.add(format!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"));
        let formation = self.add(format!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        let stage = self.add(format!("PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"));
        let definition = self.add(format!("PRODUCT_DEFINITION('design','',{formation},{stage})"));
        let property = self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})"));
        self.add(format!("SHAPE_DEFINITION_REPRESENTATION({property},{shape})"));
    }
}
