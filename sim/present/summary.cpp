#include "sim/present/summary.hpp"

#include <nlohmann/json.hpp>
#include <ostream>

#include "sim/present/result_columns.hpp"
#include "sim/present/tables/table.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

/// Nothing if the whole run is one phase, under the protocol's name.
void add_phases(Table& table, const Json& record) {
  const Json phases = record.value("phases", Json::array());
  if (phases.size() == 1 && phases[0].at("name") == record.at("protocol")) return;
  const char* heading = "phases";
  for (const Json& phase : phases)
    table.add({std::exchange(heading, "")},
              cat(field_text(phase, "name"), ": ", counted(phase.at("rounds"), "round"), ", ",
                  counted(phase.at("messages"), "message"), ", ", counted(phase.at("bits"), "bit")));
}

}  // namespace

void print_summary(std::ostream& out, const std::string& record_text) {
  const Json record = parse_json(record_text);
  const Json& network = record.at("network");
  const Json& result = record.at("result");
  out << field_text(record, "protocol") << " on " << field_text(record.at("instance"), "name") << ", "
      << circumstances(record) << '\n';
  Table table("l");
  if (!record.at("params").empty()) table.add({"parameters"}, pairs_text(record["params"]));
  if (const std::string format = field_text(record["instance"], "format"); format != "generated")
    table.add({"read as"}, format);
  if (const std::string columns = columns_text(record["instance"]); !columns.empty())
    table.add({"columns"}, columns);
  table.add({"instance"}, instance_text(record["instance"]));
  table.add({"network"}, cat(field_text(network, "kind"), ": ", counted(network.at("nodes"), "node"), ", ",
                             counted(network.at("links"), "link")));
  table.add({"status"}, field_text(record, "status") +
                            (record.contains("error") ? ": " + error_line(record) : "") +
                            (result.contains("unchecked") ? ", unchecked" : ""));
  const char* charge = record.at("bandwidth").at("policy") == "stretch" ? "stretching" : "splitting";
  const bool was_charged = record.at("rounds") != record.at("logical_rounds");
  table.add(
      {"rounds"},
      number_text(record, "rounds") +
          (was_charged ? cat(" (", number_text(record, "logical_rounds"), " before ", charge, ')') : ""));
  if (record.contains("started_over")) table.add({"started over"}, field_text(record, "started_over"));
  table.add({"messages"}, number_text(record, "messages"));
  table.add({"bits"}, cat(number_text(record, "bits"), "; the longest message has ",
                          number_text(record, "max_message_bits"), ", the budget is ", budget_text(record),
                          " (", field_text(record["bandwidth"], "policy"), ')'));
  for (const auto& [key, heading] : side_counts_of(record)) table.add({heading}, number_text(record, key));
  add_phases(table, record);
  for (const auto& [key, value] : result.items())
    if (key != "valid" && key != "unchecked")
      table.add({printable(result_field(record, key).heading)}, number_text(result, key));
  table.add({"seconds"}, short_number(record.at("seconds").at("simulate"), 2) + " to simulate");
  table.print(out, "  ");
}

}  // namespace congest::present
