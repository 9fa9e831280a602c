#include "sim/graph/formats/attribute_rules.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sim/graph/formats/text/edge_columns.hpp"
#include "sim/support/system.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

using Attribute = AttributeTable::Attribute;

constexpr std::size_t most_named = 32;

std::vector<std::string> at_most_some(std::vector<std::string> names) {
  if (names.size() <= most_named) return names;
  names.resize(most_named);
  names.emplace_back("...");
  return names;
}

std::vector<std::string> names_besides(const AttributeTable& table, const Attribute* used) {
  std::vector<std::string> names;
  for (const Attribute& attribute : table.all())
    if (&attribute != used) names.push_back(attribute.name);
  return at_most_some(std::move(names));
}

/// Null for "none".
const Attribute* chosen(const AttributeTable& table, const std::string& name, const char* what,
                        const Source& source) {
  if (name == "none") return nullptr;
  if (const Attribute* found = table.find(name)) return found;
  throw InputError(cat(source.name, ": --columns names the ",
                       printable(unknown(what, name, names_besides(table, nullptr)))));
}

void weigh_vertices(Draft& draft, const Source& source) {
  const AttributeTable table = std::exchange(draft.vertex_attributes, {});
  Instance& instance = draft.instance;
  const std::string& wanted = source.options.columns.vertex_weight;
  const Attribute* const weights =
      wanted.empty() ? table.find("weight") : chosen(table, wanted, "attribute of vertices", source);
  instance.columns.unused_at_vertices = names_besides(table, weights);
  if (wanted == "none") {
    instance.graph.weights.assign(instance.graph.vertices(), 1);
    instance.decimals = 0;
    draft.has_rounded_weights = false;
  }
  if (weights == nullptr) return;
  instance.columns.used.vertex_weight = weights->name;
  const auto cells = weights->by_item(instance.graph.vertices());
  for (u32 vertex = 0; vertex < cells.size(); ++vertex) {
    if (cells[vertex] == nullptr) continue;
    if (source.is_in_memory()) {
      draft.set_weight(vertex, table.text(*cells[vertex]),
                       {{}, cat(source.name, ", node ", printable(instance.vertex_name(vertex)))}, 0);
    } else {
      draft.set_weight(vertex, table.text(*cells[vertex]), source, cells[vertex]->offset);
    }
  }
  if (const auto missing = static_cast<u64>(std::ranges::count(cells, nullptr));
      missing != 0 && !wanted.empty())
    draft.warnings.push_back(cat("the weight is 1 at ", counted(missing, "vertex", "vertices"), " without ",
                                 quote(weights->name)));
}

class EdgeAttributes {
 public:
  EdgeAttributes(Draft& draft, const Source& source)
      : draft_(draft), source_(source), table_(std::exchange(draft.edge_attributes, {})) {}

  void settle() {
    const std::string& wanted = source_.options.columns.weight;
    const Attribute* const weights =
        wanted.empty() ? usual_weights() : chosen(table_, wanted, "column", source_);
    if (wanted == "none") draft_.edge_weights = {};
    const u64 missing = weights != nullptr ? weigh_by(*weights) : 0;
    instance_.edge_weights = std::exchange(draft_.edge_weights, {}).finish(instance_.graph, source_.name);
    // Programs leave out a `weight` of 1.
    if (missing != 0 && lowercase(weights->name) != "weight")
      caution(cat("the weight is 1 at ", counted(missing, "edge"), " without ", quote(weights->name)));
    if (weights == nullptr && wanted.empty() && !instance_.has_edge_weights()) point_at_unused_numbers();
    instance_.columns.unused = names_besides(table_, weights);
    keep_inputs(weights);
  }

 private:
  const Attribute* usual_weights() const {
    for (const std::string_view name : weight_names)
      if (const Attribute* found = table_.find(name);
          found != nullptr && (found->has_number || name == "weight"))
        return found;
    return draft_.weight_by_position.empty() ? nullptr : table_.find(draft_.weight_by_position);
  }

  /// Returns how many edges have no value.
  u64 weigh_by(const Attribute& weights) {
    instance_.columns.used.weight = weights.name;
    const auto cells = weights.by_item(instance_.graph.hyperedges());
    for (u32 edge = 0; edge < cells.size(); ++edge)
      if (cells[edge] != nullptr)
        draft_.edge_weights.add(edge, table_.text(*cells[edge]),
                                [&] { return place_of(edge, cells[edge]->offset); });
    return static_cast<u64>(std::ranges::count(cells, nullptr));
  }

  std::string place_of(u32 edge, std::size_t offset) const {
    return source_.is_in_memory() ? cat(source_.name, ", edge ", instance_.edge_name(edge))
                                  : source_.place(offset);
  }

  /// It is said only if a protocol reads the weights.
  void caution(const std::string& text) {
    std::string& warning = instance_.edge_weights.warning;
    warning += cat(warning.empty() ? source_.name + ": " : "; ", text);
  }

  void point_at_unused_numbers() {
    std::vector<std::string> names;
    for (const Attribute& attribute : table_.all())
      if (attribute.has_number || is_weight_name(attribute.name)) names.push_back(attribute.name);
    if (names.empty()) return;
    caution(printable(
        cat("every edge weighs 1, although there ", names.size() == 1 ? "is the column " : "are the columns ",
            join(at_most_some(names)), "; say --columns weight=", names[0], ", or weight=none")));
  }

  /// An input takes a number for every edge, so a file cannot have very many that it hardly fills.
  void keep_inputs(const Attribute* weights) {
    u64 room = most_unmentioned;
    for (const Attribute& attribute : table_.all()) room += 4 * attribute.cells.size();
    const u32 edges = instance_.graph.hyperedges();
    for (const Attribute& attribute : table_.all()) {
      if (&attribute == weights || !attribute.is_numeric() || room < edges) continue;
      room -= edges;
      std::vector<double>& values = instance_.edge_inputs.emplace_back(EdgeColumn{attribute.name, {}}).values;
      values.reserve(edges);
      for (const AttributeTable::Cell* cell : attribute.by_item(edges))
        values.push_back(cell != nullptr ? number_in(table_.text(*cell)) : std::nan(""));
    }
  }

  static double number_in(std::string_view text) {
    if (text.starts_with('+')) text.remove_prefix(1);
    double value = std::nan("");
    detail::read_double(text, value);
    return value;
  }

  Draft& draft_;
  const Source& source_;
  Instance& instance_ = draft_.instance;
  AttributeTable table_;
};

}  // namespace

void settle_attributes(Draft& draft, const Source& source) {
  const ColumnRoles& wanted = source.options.columns;
  if (!wanted.source.empty() && draft.instance.columns.used.source.empty())
    throw InputError(cat(source.name, ": --columns source and target go with a table of edges, and not with ",
                         draft.instance.format));
  weigh_vertices(draft, source);
  EdgeAttributes(draft, source).settle();
}

}  // namespace congest::formats
