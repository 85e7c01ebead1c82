fn main() -> Result<(), topway_project::Error> {
    topway_project::build("../ui", "ui.rs")
}
