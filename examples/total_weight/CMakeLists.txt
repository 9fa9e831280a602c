cmake_minimum_required(VERSION 3.21)
project(total CXX)

find_package(congest REQUIRED)
add_executable(total main.cpp)
target_link_libraries(total PRIVATE congest::congest)
