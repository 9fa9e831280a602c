#include <algorithm>
#include <unordered_map>

#include "sim/graph/formats/formats.hpp"
#include "sim/graph/formats/rows.hpp"
#include "sim/support/decimal.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest {

void parse_weights(Instance& instance, std::string_view text, const std::string& path) {
  const formats::Source source{text, printable(path)};
  const u32 vertices = instance.graph.vertices();
  formats::Draft draft;
  draft.graph().weights.assign(vertices, 0);
  std::unordered_map<std::string, u32> index;
  std::vector<bool> given(vertices);
  std::size_t width = 0;
  u32 count = 0;
  u32 headings = 0;
  for (formats::Rows rows(source); rows.next();) {
    const auto& fields = rows.fields();
    const auto fail = [&](const std::string& cause) { source.fail(rows.offset(), cause); };
    if (count == 0 && headings < 3 && !Decimal::parse(fields.back()) &&
        !formats::is_digits(fields[0].substr(0, 1))) {
      log::note(cat(source.name, ": skipped the heading ", quote(fields[0])));
      ++headings;
      continue;
    }
    if (width == 0) {
      width = fields.size();
      for (u32 vertex = 0; width == 2 && vertex < vertices; ++vertex)
        index[instance.vertex_name(vertex)] = vertex;
    }
    if (width > 2 || fields.size() != width)
      fail("every line must hold one weight, or every line a vertex and its weight");
    if (count == vertices)
      fail(cat("more weights than the instance's ", counted(vertices, "vertex", "vertices")));
    u32 vertex = count++;
    if (width == 2) {
      const auto found = index.find(std::string(fields[0]));
      if (found == index.end()) fail(cat(instance.name, " has no vertex ", quote(fields[0])));
      vertex = found->second;
    }
    if (given[vertex]) fail(cat("a second weight for vertex ", quote(fields[0])));
    given[vertex] = true;
    draft.set_weight(vertex, fields.back(), source, rows.offset());
  }
  if (count != vertices) {
    const auto missing = static_cast<u32>(std::find(given.begin(), given.end(), false) - given.begin());
    source.fail(text.size(),
                cat("the file ends without a weight for vertex ", quote(instance.vertex_name(missing))));
  }
  instance.graph.weights = std::move(draft.graph().weights);
  instance.decimals = draft.instance.decimals;
}

}  // namespace congest
