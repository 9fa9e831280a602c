#include "sim/report/labels.hpp"

#include <map>

#include "sim/engine/hooks/metrics.hpp"
#include "sim/experiment/scenario/settings_table.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

using Wordings = std::map<std::string_view, std::string_view>;

std::string worded(const Wordings& wordings, const std::string& name, const std::string& fallback) {
  const auto found = wordings.find(name);
  return found != wordings.end() ? std::string(found->second) : fallback;
}

std::string with_blanks(const std::string& name) { return join(split(name, '_'), " "); }

std::string parameter_in_words(const std::string& name) {
  static const Wordings parameters{{"vertices", "vertices n"},
                                   {"n", "vertices n"},
                                   {"hyperedges", "hyperedges m"},
                                   {"m", "hyperedges m"},
                                   {"rank", "rank f"},
                                   {"max_degree", "largest degree Δ"},
                                   {"max_weight", "largest weight W"},
                                   {"max_edge_weight", "largest edge weight"},
                                   {"epsilon", "accuracy ε"},
                                   {"alpha", "multiplier α"}};
  return worded(parameters, name, with_blanks(name));
}

}  // namespace

std::string key_in_words(const std::string& key) {
  if (const detail::SettingRow* row = detail::find_setting(detail::short_form_of(key));
      row != nullptr && row->label != nullptr)
    return row->label;
  // Parts of a setting's value.
  static const Wordings keys{{"network.generator.name", "generator"},
                             {"network.generator.p", "probability p"},
                             {"network.weights.name", "weights"},
                             {"network.weights.max", "largest weight W"},
                             {"network.weights.min", "least weight"},
                             {"network.edge_weights.name", "edge weights"},
                             {"network.edge_weights.max", "largest edge weight"},
                             {"network.edge_weights.min", "least edge weight"},
                             {"faults.crashes.fraction", "share of nodes that crash"},
                             {"faults.crashes.from", "first round of crashes"},
                             {"faults.crashes.to", "last round of crashes"}};
  const std::vector<std::string> parts = split(key, '.');
  if (parts.empty()) return key;
  const bool is_of_one_protocol = parts.size() == 3 && parts[0] == "protocols" && parts[1] != "*";
  return worded(keys, key, parameter_in_words(parts.back()) + (is_of_one_protocol ? " of " + parts[1] : ""));
}

std::string field_in_words(const std::string& field) {
  for (const detail::Metric& metric : detail::all_metrics())
    if (field == metric.field) return metric.label;
  static const Wordings fields{{"valid_share", "share of valid runs"},
                               {"max_message_bits", "longest message, in bits"},
                               {"bandwidth.bits", "budget"}};
  const std::vector<std::string> parts = split(field, '.');
  if (parts.empty()) return field;
  if (parts.size() == 3 && parts[0] == "phases") return cat(parts[2], " of phase ", parts[1]);
  if (parts.size() == 2 && parts[0] == "seconds") return "seconds to " + parts[1];
  return worded(fields, field,
                parts[0] == "result" ? with_blanks(parts.back()) : parameter_in_words(parts.back()));
}

}  // namespace congest::present
