cmake_minimum_required(VERSION 3.21)
project(distances CXX)

find_package(congest REQUIRED)
add_executable(distances main.cpp)
target_link_libraries(distances PRIVATE congest::congest)
