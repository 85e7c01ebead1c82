cmake_minimum_required(VERSION 3.16)

file(STRINGS include/topway.h version REGEX "define TOPWAY_VERSION_(MAJOR|MINOR|PATCH) ")
string(REGEX MATCHALL "[0-9]+" version "${version}")
list(JOIN version . version)
project(topway VERSION ${version} LANGUAGES C)

set(TOPWAY_FIRMWARE_TARGET "" CACHE STRING "A target of build-firmware-lib; empty for this machine")
set(cargo_dir "${CMAKE_CURRENT_BINARY_DIR}/cargo")

# Cargo knows what is stale, so both kinds of build ask it every time.
if(TOPWAY_FIRMWARE_TARGET)
    set(archive "${CMAKE_CURRENT_BINARY_DIR}/libtopway.a")
    add_custom_target(topway_cargo ALL
        COMMAND "${CMAKE_COMMAND}" -E env "CARGO_TARGET_DIR=${cargo_dir}" "AR=${CMAKE_AR}"
            "${CMAKE_CURRENT_SOURCE_DIR}/build-firmware-lib" "${TOPWAY_FIRMWARE_TARGET}" "${CMAKE_CURRENT_BINARY_DIR}"
        BYPRODUCTS "${archive}" VERBATIM)
    add_library(topway INTERFACE)
    add_dependencies(topway topway_cargo)
    target_include_directories(topway INTERFACE include)
    target_link_libraries(topway INTERFACE "${archive}")
    add_library(topway::topway ALIAS topway)
    return()
endif()

if(CMAKE_CROSSCOMPILING AND NOT TOPWAY_RUST_TARGET)
    message(FATAL_ERROR "When cross-compiling, set TOPWAY_FIRMWARE_TARGET for a microcontroller, or "
        "TOPWAY_RUST_TARGET (such as aarch64-unknown-linux-gnu) for an operating system.")
elseif(TOPWAY_RUST_TARGET)
    set(target_option --target "${TOPWAY_RUST_TARGET}")
endif()
find_program(TOPWAY_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin")
if(NOT TOPWAY_CARGO)
    message(FATAL_ERROR "topway is built with cargo, which was not found. See https://rustup.rs")
endif()

# With LTO the library is one object that needs only memcpy and its kin, and no Rust runtime.
# Cargo does not notice if that object is deleted, so it lies in cargo's own folder and CMake gets a copy.
set(object "${CMAKE_CURRENT_BINARY_DIR}/topway${CMAKE_C_OUTPUT_EXTENSION}")
add_custom_target(topway_cargo
    COMMAND "${TOPWAY_CARGO}" rustc --locked --manifest-path "${CMAKE_CURRENT_SOURCE_DIR}/../../Cargo.toml"
        --target-dir "${cargo_dir}" --package topway-ffi --profile c-library ${target_option}
        --crate-type staticlib -- --emit "obj=${cargo_dir}/topway.o"
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${cargo_dir}/topway.o" "${object}"
    BYPRODUCTS "${object}" VERBATIM)

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

add_library(topway STATIC "${object}")
add_library(topway_shared SHARED "${object}")
set_target_properties(topway_shared PROPERTIES OUTPUT_NAME topway EXPORT_NAME shared VERSION 1.${PROJECT_VERSION_MINOR}.${PROJECT_VERSION_PATCH} SOVERSION 1)
foreach(library topway topway_shared)
    add_dependencies(${library} topway_cargo)
    set_target_properties(${library} PROPERTIES LINKER_LANGUAGE C)
    target_include_directories(${library} INTERFACE
        "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
endforeach()
add_library(topway::topway ALIAS topway)
add_library(topway::shared ALIAS topway_shared)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/topway")
install(TARGETS topway topway_shared EXPORT topway)
install(FILES include/topway.h TYPE INCLUDE)
install(EXPORT topway NAMESPACE topway:: FILE topway-config.cmake DESTINATION "${package_dir}")
write_basic_package_version_file(topway-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/topway-config-version.cmake" DESTINATION "${package_dir}")

file(RELATIVE_PATH TOPWAY_PC_TO_PREFIX "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
file(RELATIVE_PATH TOPWAY_PC_LIBDIR "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH TOPWAY_PC_INCLUDEDIR "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(topway.pc.in topway.pc @ONLY)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/topway.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
