// What the files of generators share.
#pragma once

#include "sim/graph/generators/generators.hpp"

namespace congest::generators {

std::vector<Generator> fixed_graphs();
std::vector<Generator> random_graphs();
std::vector<Generator> hypergraphs();
std::vector<Generator> hard_instances();

inline Param count_param(std::string_view name, std::string_view fallback, double least,
                         std::string_view help) {
  return Param::integer(name, fallback, {least, 1e9}, help);
}
inline Param vertices_param(double least = 1) { return count_param("vertices", "100", least, "n"); }
/// For a parameter made by count_param.
inline u32 count(const Params& params, std::string_view name) {
  return static_cast<u32>(params.integer(name));
}

void require(bool holds, const char* rule);
/// Has room for the hyperedges, and none yet. Refuses sizes past the limits before allocating.
Hypergraph prepare(u64 vertices, u64 hyperedges, u64 rank = 2);
void prepare(EdgeSink& sink, u64 vertices, u64 hyperedges, u64 rank = 2);

WeightWindow all_vertices(Hypergraph& graph);

using Stream = decltype(Generator::stream);
Hypergraph collect(Stream stream, const Params& params, Random& random);

template <Stream stream>
Generator streaming(std::string name, std::string summary, std::vector<Param> params,
                    decltype(Generator::place) place = nullptr) {
  const auto make = [](const Params& given, Random& random) { return collect(stream, given, random); };
  return {std::move(name), std::move(summary), std::move(params), make, nullptr, stream, nullptr, place};
}

}  // namespace congest::generators
