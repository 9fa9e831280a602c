#include "sim/graph/formats/text/edge_doubts.hpp"

#include <algorithm>
#include <array>
#include <unordered_set>

#include "sim/graph/formats/text/vertex_ids.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

bool is_syntax(std::string_view name) {
  constexpr std::array keywords{"begin", "end",  "eof",  "graph", "node",   "nodes",    "edge",   "edges",
                                "arc",   "arcs", "link", "links", "vertex", "vertices", "section"};
  constexpr std::string_view signs = "{}[]()<>=:;-|*,";
  if (name.empty()) return false;
  if (name.find(' ') != std::string_view::npos &&
      (name.find("->") != std::string_view::npos || name.find(" = ") != std::string_view::npos))
    return true;
  const auto is_sign = [](char letter) { return std::ispunct(static_cast<u8>(letter)) != 0; };
  if (std::ranges::none_of(name, is_sign))
    return name.size() >= 3 && name.size() <= 8 && name.back() > '9' &&
           std::ranges::find(keywords, lowercase(name)) != keywords.end();
  const auto is_open = [&](char opening, char closing) {
    return std::ranges::count(name, opening) != std::ranges::count(name, closing);
  };
  return name.find_first_not_of(signs) == std::string_view::npos || name.ends_with(':') ||
         name.ends_with(';') || name.starts_with('[') || name.starts_with('*') || is_open('(', ')') ||
         is_open('[', ']') || is_open('{', '}');
}

}  // namespace

std::string doubt_about_names(const std::vector<std::string>& names) {
  std::unordered_set<std::string_view> all;
  for (const std::string& name : names) {
    for (const char separator : {';', '|', ',', ' '}) {
      if (name.find(separator) == std::string::npos) continue;
      if (all.empty()) all.insert(names.begin(), names.end());
      const std::vector<std::string> parts = split(name, separator);
      const auto vertices =
          std::ranges::count_if(parts, [&](const std::string& part) { return all.contains(trim(part)); });
      if (vertices >= (separator == ' ' ? 2 : 1))
        return cat("took ", quote(name),
                   " as one vertex, but it reads as a list of them; give each pair a line of its own, or if "
                   "it is a name, say --format edgelist");
    }
  }
  const auto odd = std::ranges::find_if(names, is_syntax);
  if (odd == names.end()) return "";
  return cat("took ", quote(*odd),
             " as a vertex, but it reads as a part of another format; if this is an edge list, say --format "
             "edgelist");
}

std::string doubt_about_shape(const Hypergraph& graph, const Row& first, u64 lines, bool has_heading) {
  const u64 width = first.fields.size();
  const u64 vertices = graph.vertices();
  if (width <= 2) return "";
  const auto numbers = static_cast<u64>(std::ranges::count_if(first.fields, is_numeral));
  const bool is_square = lines == numbers || (!has_heading && lines == numbers + 1);
  if (numbers + 1 >= width && (numbers >= 6 || (numbers >= 4 && is_square) ||
                               (numbers == 3 && lines == 3 && has_repeated_pin(graph))))
    return cat("took rows of ", numbers,
               " numbers as edges; if they are a matrix, say --format matrix, and else name the ends with "
               "--columns");
  if (has_heading && lines >= 3 && vertices == 2 * lines)
    return "no two edges meet, as if the rows were no edges; if they are, name the ends with --columns";
  if (lines >= 8 && lines > 2 * vertices * vertices)
    return cat("the ", grouped(lines), " rows have only ", counted(vertices, "vertex", "vertices"),
               "; if other columns hold the ends, name them with --columns");
  return "";
}

}  // namespace congest::formats
