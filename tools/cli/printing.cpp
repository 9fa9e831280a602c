#include "tools/cli/printing.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <ostream>

#include "sim/support/text.hpp"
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

std::string circumstances(const Json& record) {
  std::string line = "seed " + text(record, "seed");
  if (record.contains("point")) line += ", " + pairs_text(record["point"]);
  return line;
}

std::string budget_text(const Json& record) {
  const Json& bandwidth = record.at("bandwidth");
  return bandwidth.at("policy") == "local" ? "∞" : number(bandwidth, "bits");
}

void add_yardsticks(Table& table, const Json& result) {
  if (!result.contains("greedy")) return;
  const auto add = [&](const char* name, const std::string& weight, const std::string& true_ratio = "") {
    table.add({name, "central", "", "", "", "", weight, "", "", true_ratio});
  };
  const double optimum = result.value("optimum", 0.0);
  add("greedy", number(result, "greedy"),
      optimum == 0 ? "" : short_number(result["greedy"].get<double>() / optimum, 5));
  if (result.contains("optimum")) {
    add("optimum", number(result, "optimum"));
  } else {
    add("optimum at most", number(result, "optimum_at_most"));
    add("optimum at least", number(result, "optimum_at_least"));
  }
  if (result.contains("lp_bound")) add("LP bound", number(result, "lp_bound"));
}

}  // namespace

std::string instance_text(const Json& instance) {
  return cat(counted(instance.at("vertices"), "vertex", "vertices"), ", ",
             counted(instance.at("hyperedges"), "hyperedge"), ", f = ", number(instance, "rank"),
             ", Δ = ", number(instance, "max_degree"), ", W = ", number(instance, "max_weight"));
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
  table.add({"instance"}, instance_text(record["instance"]));
  table.add({"network"}, cat(text(network, "kind"), ": ", counted(network.at("nodes"), "node"), ", ",
                             counted(network.at("links"), "link")));
  table.add({"status"},
            text(record, "status") + (record.contains("error") ? ": " + text(record, "error") : ""));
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
  for (const auto& [key, value] : result.items()) {
    std::string name = key == "ratio" ? "proven ratio" : printable(key);
    std::ranges::replace(name, '_', ' ');
    if (key != "valid") table.add({name}, number(result, key));
  }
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
  out << text(instance, "name") << ": " << instance_text(instance) << "; " << circumstances(records[0])
      << "\n\n";

  const auto with_yardsticks =
      std::ranges::find_if(records, [](const Json& record) { return record["result"].contains("greedy"); });
  const bool has_optimum =
      with_yardsticks != records.end() && (*with_yardsticks)["result"].contains("optimum");
  Table table("llrrrrrrrr");
  table.add({"protocol", "network", "rounds", "messages", "bits", "longest/budget", "weight", "proven ratio",
             "guarantee", has_optimum ? "true ratio" : ""});
  std::array<bool, 2> ran_on{};
  for (const Json& record : records) {
    const Json& result = record["result"];
    const std::string network = text(record["network"], "kind");
    if (record["status"] != "ok") {
      table.add({text(record, "label"), network},
                (record["status"] == "error" ? "" : text(record, "status") + ": ") + text(record, "error"));
      continue;
    }
    ran_on.at(network == "graph" ? 0 : 1) = true;
    table.add({text(record, "label"), network, number(record, "rounds"), number(record, "messages"),
               number(record, "bits"), cat(number(record, "max_message_bits"), '/', budget_text(record)),
               number(result, "weight"), number(result, "ratio"), number(result, "guarantee"),
               number(result, "true_ratio")});
  }
  if (with_yardsticks != records.end()) add_yardsticks(table, (*with_yardsticks)["result"]);
  table.print(out);
  if (ran_on[0] && ran_on[1])
    out << "\nRounds differ by network: one on the graph takes two on the incidence network.\n";
}

}  // namespace congest::cli
