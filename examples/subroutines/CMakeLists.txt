cmake_minimum_required(VERSION 3.21)
project(composed CXX)

find_package(congest REQUIRED)
add_executable(composed main.cpp)
target_link_libraries(composed PRIVATE congest::congest)
