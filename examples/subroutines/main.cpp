#include "clusters.hpp"
#include "colouring.hpp"
#include "cover.hpp"
#include "matching.hpp"

int main(int argc, char** argv) {
  return congest::command_line<LineMatching, MisColouring, GraphCover, ClusterWeights>(argc, argv);
}
