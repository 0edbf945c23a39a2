# A project of its own: cmake -S . -B build -DCMAKE_PREFIX_PATH=<where Coppice is installed>
cmake_minimum_required(VERSION 3.20)
project(CoppiceExample LANGUAGES C)

if(NOT TARGET Coppice::coppice)
  find_package(Coppice 0.1 REQUIRED)
endif()
add_executable(contour contour.c)
target_link_libraries(contour PRIVATE Coppice::coppice)
