# One target per reader, and one each for detection, archives, reading in parts, weights, inputs, scenarios and
# traces. They share one object file, which takes the target's name from the program's.
add_library(fuzz_body OBJECT fuzz.cpp)
congest_compile_options(fuzz_body)
target_link_libraries(fuzz_body PUBLIC congest::congest)
foreach(name orlib rail steiner hmetis pace dimacs metis mtx mtx-rows matrix matrix-rows edgelist graphml dot hif hyperedges sets incidence
             mps lp stp gml gexf pajek node-link adjlist graph6 detect archive parts weights inputs scenario trace)
  add_executable(fuzz_${name})
  congest_compile_options(fuzz_${name})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(fuzz_${name} PRIVATE fuzz_body)
endforeach()
