cmake_minimum_required(VERSION 3.21)
project(colouring CXX)

find_package(congest REQUIRED)
add_executable(colouring main.cpp)
target_link_libraries(colouring PRIVATE congest::congest)
