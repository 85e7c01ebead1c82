//! The native part of the Python package. It handles messages by name; `python/topway` has a class for each.

mod codec;
mod convert;
mod declaration;
mod errors;
mod link;
mod panel;
mod port;
mod project;
mod screen;
mod shadow;
mod shared;
mod simulator;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        codec::{Codec, Reader},
        link::Link,
        panel::Panel,
        project::Project,
        screen::{Image, Screen},
        simulator::Simulator,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
