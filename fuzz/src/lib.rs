//! What every fuzz target asks of torsio.

/// Either an error that says what to do, or an answer that is finite.
pub fn survives(model: torsio::Result<torsio::Model>) {
    match model.and_then(|model| model.solve()) {
        Ok(solution) => assert!(solution.first_case().max_rotation().value.is_finite()),
        Err(error) => assert!(error.to_string().contains("help: ")),
    }
}
