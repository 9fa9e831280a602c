#pragma once

#include <functional>
#include <nlohmann/json.hpp>

#include "sim/present/tables/table.hpp"
#include "sim/support/json.hpp"

namespace congest::present {

/// Whole numbers in full, others to that many digits, and a list with commas.
std::string cell_text(const Json& value, int digits = 4);
/// With so many decimals, and commas between the thousands.
std::string fixed_text(double value, int decimals);

/// A table that still has its values, so that a page can sort it and Python can compute with it.
struct Sheet {
  struct Entry {
    Entry(Json given, std::string shown) : value(std::move(given)), text(std::move(shown)) {}
    explicit Entry(Json given = {}, int digits = 4)
        : value(std::move(given)), text(cell_text(value, digits)) {}

    Json value;
    std::string text;
  };

  bool has_numbers(std::size_t column) const;
  /// CSV gets the values, and the other styles the texts.
  void print(std::ostream& out, TableStyle style) const;
  /// As LaTeX that fits an article's page, in several parts if need be.
  void print_fitted(std::ostream& out) const;

  std::vector<std::string> headings{};
  std::size_t leading = 0;  ///< So many columns tell the rows apart.
  std::vector<std::vector<Entry>> rows{};
  std::string caption{};

 private:
  Table table(TableStyle style) const;
};

/// The words for a swept key, a field or a protocol.
using Naming = std::function<std::string(const std::string&)>;

}  // namespace congest::present
