# A project in deal.II's usual style, with its own instruction set, that builds the manual's code.
cmake_minimum_required(VERSION 3.21)
find_package(deal.II 9.4 REQUIRED)
deal_ii_initialize_cached_variables()
project(Manual C CXX)
find_package(DoGIP 0.1 REQUIRED)

add_executable(manual manual.cc)
deal_ii_setup_target(manual)
target_link_libraries(manual DoGIP::dogip)
target_include_directories(manual PRIVATE ${CMAKE_BINARY_DIR})
target_compile_options(manual PRIVATE -march=native -g0)
