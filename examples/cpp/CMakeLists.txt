cmake_minimum_required(VERSION 3.13)
project(decay LANGUAGES CXX)

find_package(libeof 1.0 REQUIRED)
find_package(OpenMP REQUIRED)

add_executable(decay decay.cpp)
target_compile_features(decay PRIVATE cxx_std_17)
target_link_libraries(decay PRIVATE libeof::libeof OpenMP::OpenMP_CXX)
