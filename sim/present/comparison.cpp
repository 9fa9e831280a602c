#include "sim/present/comparison.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>
#include <ostream>
#include <set>

#include "sim/present/paired.hpp"
#include "sim/present/record_cells.hpp"
#include "sim/present/record_wording.hpp"
#include "sim/present/result_columns.hpp"
#include "sim/support/csv.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

using Records = std::vector<const Json*>;

/// In the order of their first members.
std::vector<Records> grouped_by(const Records& records, const char* key) {
  std::map<std::string, std::size_t> places;
  std::vector<Records> groups;
  for (const Json* record : records) {
    const auto [place, is_new] = places.try_emplace(to_line(record->value(key, Json())), groups.size());
    if (is_new) groups.emplace_back();
    groups[place->second].push_back(record);
  }
  return groups;
}

Spread spread_of(const std::vector<Json>& values) {
  Spread spread;
  for (const Json& value : values) spread.add(value);
  return spread;
}

/// To the second digit of the deviation, but no coarser than units.
std::string mean_text(double mean, double deviation) {
  if (deviation == 0) return exact_number(mean);
  const int places = std::clamp(1 - static_cast<int>(std::floor(std::log10(deviation))), 0, 12);
  return cat(fixed_text(mean, places), " ± ", fixed_text(deviation, places));
}

std::string as_it_is(const std::string& name) { return name; }

/// A protocol, or a yardstick such as the optimum, at one point.
struct Row {
  const Json* first;
  std::string label;
  std::string network;
  std::map<std::string, std::vector<Json>> values{};  ///< By key, one from each valid run.
  Records valid{};
  Records failed{};

  double mean_rounds() const {
    return valid.empty() ? HUGE_VAL : spread_of(values.at("rounds")).range().value().estimate;
  }
};

Row protocol_row(const Records& runs) {
  Row row{runs[0], field_text(*runs[0], "label"), field_text(runs[0]->at("network"), "kind")};
  for (const Json* run : runs) (run->at("status") == "ok" ? row.valid : row.failed).push_back(run);
  for (const Json* run : row.valid) {
    for (const auto& [key, value] : run->items())
      if (value.is_number()) row.values[key].push_back(value);
    for (const auto& [key, value] : run->at("result").items()) row.values["result." + key].push_back(value);
  }
  return row;
}

/// Each repetition counts once, whichever of its runs carries the yardstick.
void add_yardstick_rows(const Records& records, std::vector<Row>& rows) {
  std::map<std::string, std::size_t> places;
  std::set<std::pair<std::string, std::string>> counted_already;
  for (const Json* record : records) {
    const CentralYardsticks& yardsticks = problem_of(*record).yardsticks;
    const Json& result = record->at("result");
    const double optimum =
        result.contains("optimum") && result["optimum"].is_number() ? result["optimum"].get<double>() : 0;
    for (const CentralYardsticks::Row& yardstick : yardsticks.rows) {
      if (!result.contains(yardstick.key) ||
          !counted_already.emplace(yardstick.label, to_line(record->at("seed"))).second)
        continue;
      const auto [place, is_new] = places.try_emplace(yardstick.label, rows.size());
      if (is_new) rows.push_back({record, yardstick.label, "central"});
      auto& values = rows[place->second].values;
      values["yardstick"].push_back(result[yardstick.key]);
      values["result." + yardsticks.objective].push_back(result[yardstick.key]);
      if (yardstick.is_a_solution && optimum != 0)
        values["result.true_ratio"].emplace_back(result[yardstick.key].get<double>() / optimum);
    }
  }
}

class Comparison {
 public:
  Comparison(const Records& records, TableStyle style, const std::string& baseline) : style_(style) {
    if (!baseline.empty()) {
      std::vector<std::string> columns;
      for (const Json* record : records) add_columns_of(*record, columns);
      Observations runs(columns, "rounds");
      for (const Json* record : records) runs.add(*record);
      pairs_.emplace(Pairs{runs, {runs, baseline}});
    }
    for (const Records& at_point : grouped_by(records, "point")) {
      const auto start = static_cast<std::ptrdiff_t>(rows_.size());
      for (const Records& runs : grouped_by(at_point, "label")) {
        rows_.push_back(protocol_row(runs));
        repetitions_ = std::max(repetitions_, runs.size());
      }
      std::ranges::stable_sort(rows_.begin() + start, rows_.end(), {}, &Row::mean_rounds);
      add_yardstick_rows(at_point, rows_);
    }
    ResultColumns results;
    for (const Row& row : rows_)
      for (const Json* run : row.valid) results.add(*run);
    for (const ResultField& field : results.all())
      findings_.emplace_back("result." + field.key, printable(field.heading));
    for (const Json* record : records)
      for (const auto& column : side_counts_of(*record))
        if (std::ranges::count(findings_, column) == 0) findings_.push_back(column);
    const Json point = records[0]->value("point", Json::object());
    for (const auto& item : point.items())
      if (style != TableStyle::text) swept_.push_back(item.key());
  }

  void print(std::ostream& out) const {
    if (style_ == TableStyle::text) out << title() << "\n\n";
    const std::vector<std::string> headings = heading_cells();
    std::string alignment(swept_.size() + 2, 'l');
    alignment.resize(headings.size(), 'r');
    Table table(alignment);
    table.add(headings);
    for (const Row& row : rows_) table.add(cells(row), is_csv() ? csv_remark(row) : remark(row));
    const std::string conclusion = pairs_ ? pairs_->found.conclusion(as_it_is) : "";
    const bool tells_spread = is_repeated() && style_ != TableStyle::text;
    table.caption = tells_spread ? cat(spread_text(), conclusion.empty() ? "" : " ", conclusion) : conclusion;
    table.print(out, style_);
    if (is_csv() && pairs_) log::note(conclusion);
    const auto ran_on = [&](const char* network) {
      return std::ranges::any_of(
          rows_, [&](const Row& row) { return row.network == network && !row.valid.empty(); });
    };
    if (style_ == TableStyle::text && ran_on("graph") && ran_on("incidence"))
      out << "\nRounds differ by network: one on the graph takes two on the incidence network.\n";
  }

 private:
  static constexpr std::array traffic{"messages", "bits"};

  struct Pairs {
    Observations runs;
    PairedComparison found;
  };

  bool is_repeated() const { return repetitions_ > 1; }
  bool is_csv() const { return style_ == TableStyle::csv; }
  std::string words(const std::string& text) const { return is_csv() ? csv_text(text) : text; }

  std::string title() const {
    const Json& record = *rows_[0].first;
    const Json& instance = record.at("instance");
    const std::string format = field_text(instance, "format");
    const std::string first =
        cat(field_text(instance, "name"), format == "generated" ? "" : ", read as " + format, ": ",
            instance_text(instance), "; ", circumstances(record));
    return is_repeated() ? cat(spread_text(), " The first is\n", first) : first;
  }
  std::string spread_text() const {
    return cat("Mean ± standard deviation over the valid runs of ", repetitions_, " repetitions.");
  }

  std::vector<std::string> heading_cells() const {
    std::vector<std::string> cells = swept_;
    cells.insert(cells.end(), {"protocol", "network"});
    if (is_repeated()) cells.emplace_back(is_csv() ? "valid" : "valid/runs");
    if (is_repeated() && is_csv()) cells.emplace_back("runs");
    const auto add = [&](const std::string& heading) {
      cells.push_back(heading);
      if (is_repeated() && is_csv()) cells.push_back(heading + " sd");
    };
    add("rounds");
    if (pairs_) std::ranges::copy(pairs_->found.headings(as_it_is), std::back_inserter(cells));
    for (const char* count : traffic) add(count);
    cells.emplace_back(is_csv() ? "longest" : "longest/budget");
    if (is_csv()) cells.emplace_back("budget");
    for (const auto& column : findings_) add(column.second);
    for (std::string& cell : cells) cell = words(cell);
    return cells;
  }

  std::vector<std::string> cells(const Row& row) const {
    std::vector<std::string> cells;
    for (const std::string& key : swept_) add_single(cells, row.first->at("point").at(key), key);
    cells.insert(cells.end(), {words(row.label), row.network});
    const std::size_t runs = row.valid.size() + row.failed.size();
    if (is_repeated()) add_pair(cells, runs == 0 ? "" : cat(row.valid.size()), runs == 0 ? "" : cat(runs));
    if (row.valid.empty() && runs != 0) return cells;
    add_mean(cells, row, "rounds");
    add_differences(cells, row);
    for (const char* count : traffic) add_mean(cells, row, count);
    if (row.valid.empty()) {
      add_pair(cells, "", "");
    } else {
      const Json& longest = *std::ranges::max(
          row.valid, {}, [](const Json* run) { return run->at("max_message_bits").get<u64>(); });
      const bool is_unlimited = longest.at("bandwidth").at("policy") == "local";
      if (is_csv())
        add_pair(cells, to_line(longest.at("max_message_bits")),
                 is_unlimited ? "" : to_line(longest.at("bandwidth").at("bits")));
      if (!is_csv()) add_pair(cells, number_text(longest, "max_message_bits"), budget_text(longest));
    }
    for (const auto& column : findings_) add_mean(cells, row, column.first);
    return cells;
  }

  void add_differences(std::vector<std::string>& cells, const Row& row) const {
    if (!pairs_) return;
    const std::size_t width = cells.size() + pairs_->found.headings(as_it_is).size();
    if (const auto* const paired =
            row.valid.empty() ? nullptr : pairs_->found.find(pairs_->runs.group_of(*row.first)))
      for (const Sheet::Entry& entry : paired->entries())
        cells.push_back(is_csv() && entry.value.is_number() ? to_line(entry.value) : entry.text);
    cells.resize(width);
  }

  /// A spreadsheet would take "6/64" for a date.
  void add_pair(std::vector<std::string>& cells, const std::string& part, const std::string& whole) const {
    if (is_csv()) cells.insert(cells.end(), {part, whole});
    if (!is_csv()) cells.push_back(part.empty() ? "" : cat(part, '/', whole));
  }

  void add_single(std::vector<std::string>& cells, const Json& value, const std::string& key) const {
    const std::string name = key.substr(key.find('.') + 1);
    cells.push_back(is_csv() && value.is_number() ? to_line(value)
                                                  : words(number_text({{name, value}}, name)));
  }

  void add_mean(std::vector<std::string>& cells, const Row& row, const std::string& key) const {
    const std::size_t width = cells.size() + (is_repeated() && is_csv() ? 2 : 1);
    if (const auto found = row.values.find(key); found != row.values.end()) {
      const std::vector<Json>& values = found->second;
      const bool are_numbers = std::ranges::all_of(values, &Json::is_number);
      if (std::ranges::all_of(values, [&](const Json& value) { return value == values[0]; })) {
        add_single(cells, values[0], key);
        if (are_numbers && values.size() > 1 && cells.size() < width) cells.emplace_back("0");
      } else if (!are_numbers) {
        cells.emplace_back("varies");
      } else {
        const Spread spread = spread_of(values);
        const double mean = spread.range().value().estimate;
        const double deviation = spread.deviation().value();
        if (is_csv()) cells.insert(cells.end(), {exact_number(mean), exact_number(deviation)});
        if (!is_csv()) cells.push_back(mean_text(mean, deviation));
      }
      if (!is_csv() && values.size() < row.valid.size())
        cells.back() += of_some_runs(values.size(), row.valid.size());
    }
    cells.resize(width);
  }

  /// In CSV a number must stay one, so the note says which means are over fewer runs.
  std::string csv_remark(const Row& row) const {
    std::vector<std::string> notes;
    if (const std::string own = remark(row); !own.empty()) notes.push_back(own);
    for (const auto& [key, heading] : findings_)
      if (const auto found = row.values.find(key);
          found != row.values.end() && found->second.size() < row.valid.size())
        notes.push_back(heading + of_some_runs(found->second.size(), row.valid.size()));
    return notes.empty() ? "" : csv_text(join(notes, "; "));
  }

  std::string remark(const Row& row) const {
    if (const auto yardstick = row.values.find("yardstick"); yardstick != row.values.end()) {
      const std::string objective = "result." + problem_of(*row.first).yardsticks.objective;
      if (std::ranges::any_of(findings_, [&](const auto& column) { return column.first == objective; }))
        return yardstick->second.size() < repetitions_
                   ? cat("in ", counted(yardstick->second.size(), "repetition"))
                   : "";
      std::vector<std::string> cells;
      add_mean(cells, row, "yardstick");
      return cells[0];
    }
    if (row.failed.empty()) return row.values.contains("result.unchecked") ? "unchecked" : "";
    const Json& run = *row.failed[0];
    const std::string status = field_text(run, "status");
    if (status == "error") return error_line(run);
    if (style_ == TableStyle::text && row.valid.empty()) return cat(status, ": ", error_line(run));
    std::set<std::string> ends;
    for (const Json* failed : row.failed) {
      const std::string end = field_text(*failed, "status");
      ends.insert(end == "budget_exceeded" ? "over the budget" : join(split(end, '_'), " "));
    }
    return join({ends.begin(), ends.end()});
  }

  TableStyle style_;
  std::vector<Row> rows_;
  std::optional<Pairs> pairs_;
  std::size_t repetitions_ = 1;
  std::vector<std::string> swept_;
  std::vector<std::pair<std::string, std::string>>
      findings_;  ///< The columns after the counts: key and heading.
};

}  // namespace

void print_comparison(std::ostream& out, const std::vector<std::string>& record_texts, TableStyle style,
                      const std::string& baseline) {
  std::vector<Json> records(record_texts.size());
  std::ranges::transform(record_texts, records.begin(),
                         [](const std::string& line) { return parse_json(line); });
  Records all(records.size());
  std::iota(all.begin(), all.end(), records.data());
  Comparison(all, style, baseline).print(out);
}

}  // namespace congest::present
