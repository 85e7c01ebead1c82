cmake_minimum_required(VERSION 3.16)

# A larger project has these in its toolchain file.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_C_FLAGS_INIT "-mcpu=cortex-m3 -mthumb -Os")
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
project(thermostat C)

set(TOPWAY_FIRMWARE_TARGET thumbv7m-none-eabi CACHE STRING "It must agree with the compiler's flags")
add_subdirectory(../../bindings/c topway)

add_executable(thermostat.elf thermostat.c uart.c startup.c)
target_link_libraries(thermostat.elf topway::topway)
target_link_options(thermostat.elf PRIVATE
    -nostartfiles --specs=nano.specs -T "${CMAKE_CURRENT_SOURCE_DIR}/link.ld" -Wl,--gc-sections)
