//! Any text as a length, a torque and a rate of twist.
#![no_main]

use torsio::{Limit, Load, Material, Model, Segment, Support};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let shaft = |length: &str| {
        let model = Model::builder().parameter("d", "40 mm").material("steel", Material::new(80e9));
        model.segment(Segment::round(length, 0.04)).support(Support::at("start"))
    };
    torsio_fuzz::survives(shaft(text).build());
    torsio_fuzz::survives(shaft("1 m").load(Load::torque("end", text)).build());
    torsio_fuzz::survives(shaft("1 m").limit(Limit::twist_rate(text)).build());
});
