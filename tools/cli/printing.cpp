#include "tools/cli/printing.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <ostream>
#include <set>

#include "sim/support/text.hpp"
#include "tools/cli/result_columns.hpp"
#include "tools/cli/table.hpp"

namespace congest::cli {
namespace {

/// An amount in full, and a ratio to five digits. Empty if the key is absent.
std::string number(const Json& object, const std::string& key) {
  if (!object.contains(key)) return "";
  const Json& value = object[key];
  if (value.is_number_unsigned()) return grouped(value.get<u64>());
  const bool is_ratio = key.ends_with("ratio") || key == "guarantee";
  if (!value.is_number()) return printable(plain_text(value));
  // Ten digits of a large bound could round it past a whole weight.
  const auto real = value.get<double>();
  return std::abs(real) >= 1e9 ? exact_number(real) : short_number(real, is_ratio ? 5 : 10);
}

std::string text(const Json& object, const char* key) { return printable(plain_text(object.at(key))); }

/// Without the traceback that may follow.
std::string error_line(const Json& record) {
  const std::string error = plain_text(record.at("error"));
  return printable(error.substr(0, error.find("\nTraceback")));
}

std::string circumstances(const Json& record) {
  std::string line = "seed " + text(record, "seed");
  for (const char* key : {"ids", "ports"})
    if (const Json::json_pointer setting(cat("/scenario/network/", key));
        record.contains(setting) && !record.contains(Json::json_pointer(cat("/point/network.", key))))
      line += cat(", ", printable(plain_text(record[setting])), ' ', key);
  if (record.contains("/scenario/prune"_json_pointer) && !record.contains("/point/prune"_json_pointer))
    line += ", pruned";
  for (const char* key : {"model", "faults.loss", "faults.churn"})
    if (const Json::json_pointer setting("/scenario/" + join(split(key, '.'), "/"));
        record.contains(setting) && !record.contains(Json::json_pointer(cat("/point/", key))))
      line += cat(", ", split(key, '.').back(), ' ', printable(plain_text(record[setting])));
  if (record.contains("point")) line += ", " + pairs_text(record["point"]);
  return line;
}

std::string budget_text(const Json& record) {
  const Json& bandwidth = record.at("bandwidth");
  return bandwidth.at("policy") == "local" ? "∞" : number(bandwidth, "bits");
}

/// Nothing if the whole run is one phase, under the protocol's name.
void add_phases(Table& table, const Json& record) {
  const Json phases = record.value("phases", Json::array());
  if (phases.size() == 1 && phases[0].at("name") == record.at("protocol")) return;
  const char* heading = "phases";
  for (const Json& phase : phases)
    table.add({std::exchange(heading, "")},
              cat(text(phase, "name"), ": ", counted(phase.at("rounds"), "round"), ", ",
                  counted(phase.at("messages"), "message"), ", ", counted(phase.at("bits"), "bit")));
}

constexpr std::size_t columns_of_counts = 6;

/// The keys and headings of what only some runs count, if this one does.
std::vector<std::pair<std::string, std::string>> side_counts_of(const Json& record) {
  std::vector<std::pair<std::string, std::string>> counts;
  for (const std::string key : {"lost", "crashed", "awake_rounds", "max_link_bits", "cut_bits"})
    if (record.contains(key) &&
        (key.find('_') != std::string::npos || record.contains("/scenario/faults"_json_pointer)))
      counts.emplace_back(key, join(split(key, '_'), " "));
  return counts;
}

/// A row for each that the record has, unless it has been shown.
void add_yardsticks(Table& table, const Json& record, const ResultColumns& columns,
                    std::set<std::string>& shown) {
  const CentralYardsticks& yardsticks = problem_of(record).yardsticks;
  const Json& result = record["result"];
  const double optimum =
      result.contains("optimum") && result["optimum"].is_number() ? result["optimum"].get<double>() : 0;
  for (const CentralYardsticks::Row& row : yardsticks.rows) {
    if (!result.contains(row.key) || !shown.insert(row.label).second) continue;
    std::vector<std::string> cells{row.label, "central"};
    cells.resize(columns_of_counts);
    for (const ResultField& field : columns.all()) {
      std::string& cell =
          cells.emplace_back(field.key == yardsticks.objective ? number(result, row.key) : "");
      if (field.key == "true_ratio" && row.is_a_solution && optimum != 0)
        cell = short_number(result[row.key].get<double>() / optimum, 5);
    }
    const bool has_column = std::ranges::count(columns.all(), yardsticks.objective, &ResultField::key) != 0;
    table.add(cells, has_column ? "" : number(result, row.key));
  }
}

}  // namespace

std::string instance_text(const Json& instance) {
  return cat(counted(instance.at("vertices"), "vertex", "vertices"), ", ",
             counted(instance.at("hyperedges"), "hyperedge"), ", f = ", number(instance, "rank"),
             ", Δ = ", number(instance, "max_degree"), ", W = ", number(instance, "max_weight"),
             instance.contains("max_edge_weight")
                 ? ", edge weights up to " + number(instance, "max_edge_weight")
                 : "");
}

std::string pairs_text(const Json& object) {
  std::vector<std::string> pairs;
  for (const auto& [key, value] : object.items())
    pairs.push_back(printable(cat(key, '=', plain_text(value))));
  return join(pairs);
}

void print_summary(std::ostream& out, const std::string& record_text) {
  const Json record = parse_json(record_text);
  const Json& network = record.at("network");
  const Json& result = record.at("result");
  out << text(record, "protocol") << " on " << text(record.at("instance"), "name") << ", "
      << circumstances(record) << '\n';
  Table table("l");
  if (!record.at("params").empty()) table.add({"parameters"}, pairs_text(record["params"]));
  if (const std::string format = text(record["instance"], "format"); format != "generated")
    table.add({"read as"}, format);
  table.add({"instance"}, instance_text(record["instance"]));
  table.add({"network"}, cat(text(network, "kind"), ": ", counted(network.at("nodes"), "node"), ", ",
                             counted(network.at("links"), "link")));
  table.add({"status"}, text(record, "status") + (record.contains("error") ? ": " + error_line(record) : "") +
                            (result.contains("unchecked") ? ", unchecked" : ""));
  const char* charge = record.at("bandwidth").at("policy") == "stretch" ? "stretching" : "splitting";
  const bool was_charged = record.at("rounds") != record.at("logical_rounds");
  table.add({"rounds"},
            number(record, "rounds") +
                (was_charged ? cat(" (", number(record, "logical_rounds"), " before ", charge, ')') : ""));
  if (record.contains("started_over")) table.add({"started over"}, text(record, "started_over"));
  table.add({"messages"}, number(record, "messages"));
  table.add({"bits"},
            cat(number(record, "bits"), "; the longest message has ", number(record, "max_message_bits"),
                ", the budget is ", budget_text(record), " (", text(record["bandwidth"], "policy"), ')'));
  for (const auto& [key, heading] : side_counts_of(record)) table.add({heading}, number(record, key));
  add_phases(table, record);
  for (const auto& [key, value] : result.items())
    if (key != "valid" && key != "unchecked")
      table.add({printable(result_field(record, key).heading)}, number(result, key));
  table.add({"seconds"}, short_number(record.at("seconds").at("simulate"), 2) + " to simulate");
  table.print(out, "  ");
}

void print_comparison(std::ostream& out, const std::vector<std::string>& record_texts) {
  std::vector<Json> records;
  records.reserve(record_texts.size());
  for (const std::string& line : record_texts) records.push_back(parse_json(line));
  std::ranges::stable_sort(records, {}, [](const Json& record) {
    return record["status"] == "ok" ? record["rounds"].get<u64>() : never;
  });
  const Json& instance = records[0]["instance"];
  const std::string format = text(instance, "format");
  out << text(instance, "name") << (format == "generated" ? "" : ", read as " + format) << ": "
      << instance_text(instance) << "; " << circumstances(records[0]) << "\n\n";

  ResultColumns columns;
  for (const Json& record : records)
    if (record["status"] == "ok") columns.add(record);
  const auto side_counts = side_counts_of(records[0]);
  Table table("ll" + std::string(columns_of_counts - 2 + columns.all().size() + side_counts.size(), 'r'));
  std::vector<std::string> headings{"protocol", "network", "rounds", "messages", "bits", "longest/budget"};
  for (const ResultField& field : columns.all()) headings.push_back(printable(field.heading));
  for (const auto& [key, heading] : side_counts) headings.push_back(heading);
  table.add(headings);
  std::array<bool, 2> ran_on{};
  for (const Json& record : records) {
    const Json& result = record["result"];
    const std::string network = text(record["network"], "kind");
    if (record["status"] != "ok") {
      table.add({text(record, "label"), network},
                (record["status"] == "error" ? "" : text(record, "status") + ": ") + error_line(record));
      continue;
    }
    ran_on.at(network == "graph" ? 0 : 1) = true;
    std::vector<std::string> cells{
        text(record, "label"),    network,
        number(record, "rounds"), number(record, "messages"),
        number(record, "bits"),   cat(number(record, "max_message_bits"), '/', budget_text(record))};
    for (const ResultField& field : columns.all()) cells.push_back(number(result, field.key));
    for (const auto& [key, heading] : side_counts) cells.push_back(number(record, key));
    table.add(cells, result.contains("unchecked") ? "unchecked" : "");
  }
  std::set<std::string> shown;
  for (const Json& record : records) add_yardsticks(table, record, columns, shown);
  table.print(out);
  if (ran_on[0] && ran_on[1])
    out << "\nRounds differ by network: one on the graph takes two on the incidence network.\n";
}

}  // namespace congest::cli
