# An ESP-IDF component, or the plain CMake target topway::portable.
if(ESP_PLATFORM)
  idf_component_register(SRC_DIRS src INCLUDE_DIRS src
                         EXCLUDE_SRCS src/TopwayLCD.cpp src/TopwayPanel.cpp src/TopwayResult.cpp src/TopwayVariables.cpp)
  return()
endif()

cmake_minimum_required(VERSION 3.16)
project(topway_portable VERSION 0.3.0 LANGUAGES C)

file(GLOB sources CONFIGURE_DEPENDS src/*.c)
add_library(topway_portable STATIC ${sources})
add_library(topway::portable ALIAS topway_portable)
target_include_directories(topway_portable PUBLIC src)
target_compile_features(topway_portable PUBLIC c_std_99)
# So that a program which links with --gc-sections gets only the commands that it uses.
target_compile_options(topway_portable PRIVATE "$<$<C_COMPILER_ID:GNU,Clang>:-ffunction-sections;-fdata-sections>")
