# A user's project. It is copied out of the checkout before it is built.
cmake_minimum_required(VERSION 3.16)
project(consumer C)

if(TOPWAY_SOURCE)
    add_subdirectory("${TOPWAY_SOURCE}/bindings/c" topway)
else()
    find_package(topway 0.1 REQUIRED)
endif()

add_executable(static_app app.c)
target_link_libraries(static_app topway::topway)
add_executable(shared_app app.c)
target_link_libraries(shared_app topway::shared)
