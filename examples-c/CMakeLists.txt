# Builds the examples against an installed library:
#
#   cmake -B build -DCMAKE_PREFIX_PATH=PREFIX [-DHUFFMAN_TARGET=huffman::static]
#   cmake --build build

cmake_minimum_required(VERSION 3.13)
project(huffman_examples C CXX)

set(CMAKE_C_STANDARD 99)
set(CMAKE_CXX_STANDARD 11)
set(HUFFMAN_TARGET huffman::huffman CACHE STRING "huffman::huffman or huffman::static")

find_package(huffman 1.0 REQUIRED)

foreach(source classic.c buffer.c stream.c codebook.c bare.c messages.c context.cpp)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${HUFFMAN_TARGET})
endforeach()
