#include "greedy_colouring.hpp"

int main(int argc, char** argv) { return congest::command_line<GreedyColouring>(argc, argv); }
